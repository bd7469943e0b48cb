using Coppice.Solvers.Covers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>Makes the <see cref="Result"/> that an algorithm ends with.</summary>
internal static class Results
{
    /// <summary>Weighs the parts, and hands the fleet's vehicles out to them, the largest to the heaviest.</summary>
    public static Result Cover(Model model, IReadOnlyList<Part> parts, double lowerBound, double? guarantee)
    {
        string[] names = [.. model.Weights.Select(weight => weight.Name)];
        double[][] loads = [.. parts.Select(model.Loads)];
        NamedValues[] bounds = Bounds(model, loads);
        double heaviest = loads.Max(load => load[0]), total = loads.Sum(load => load[0]);
        double achieved = model.Objective.Of(parts.Count, heaviest, total);
        bool optimal = achieved <= lowerBound * Tolerance.Cautious;
        return Of(model, optimal ? Status.Optimal : Status.Feasible) with
        {
            Parts = [.. parts.Select((part, index) => new Part(part.Sites, part.Edges, part.DepotNode)
            {
                EdgeIds = EdgeIds(model, part),
                EdgeLoads = CableLoads.Of(model, part),
                Weights = new NamedValues(names, loads[index]),
                Bounds = bounds[index],
            })],
            MaxWeight = heaviest,
            TotalWeight = total,
            // A bound that differs from the cover only by rounding is the cover's own value; a larger one is for the verifier to catch.
            LowerBound = optimal && lowerBound <= achieved * Tolerance.Generous ? achieved : lowerBound,
            Guarantee = guarantee,
            Service = model.OnEdges.Where(weight => model.Instance.Snapped is not null && weight.AtSites is not null)
                .ToDictionary(weight => weight.Name, weight => weight.AtSites![..model.Instance.SiteCount]),
        };
    }

    public static Result Infeasible(Model model, string reason) => Of(model, Status.Infeasible) with { Reason = reason };

    public static Result Unsolved(Model model, string reason, double lowerBound) =>
        Of(model, Status.Unsolved) with { Reason = reason, LowerBound = lowerBound };

    private static Result Of(Model model, Status status) => new()
    {
        Status = status,
        Shape = model.Shape,
        Algorithm = model.Problem.Algorithm,
        Objective = model.Objective,
        Depots = model.DepotIds,
        Skipped = model.Skipped,
        Warnings = model.Warnings,
    };

    private static IReadOnlyList<string> EdgeIds(Model model, Part part) =>
        model.Streets is { } streets ? Array.ConvertAll(part.Streets, streets.Id)
        : part.EdgeIds.Count > 0 || !model.ChoosesArcs ? part.EdgeIds
        : [.. part.Edges.Select(edge => ((NetworkInstance)model.Instance).EdgeId(edge.From, edge.To))];

    private static NamedValues[] Bounds(Model model, double[][] loads)
    {
        Weight[] bounded = [.. model.Weights.Where((weight, index) => weight.IsBounded || (index == 0 && model.Fleet is not null))];
        string[] names = [.. bounded.Select(weight => weight.Name)];
        double[] values = [.. bounded.Select(weight => weight.Bound)];
        var bounds = new NamedValues[loads.Length];
        Array.Fill(bounds, new NamedValues(names, values));
        if (model.Fleet is { } fleet)
        {
            foreach (var (part, vehicle) in Enumerable.Range(0, loads.Length).OrderByDescending(part => loads[part][0]).Zip(fleet))
            {
                bool ownBoundHolds = loads[part][0] <= values[0] * Tolerance.Factor;
                bounds[part] = new NamedValues(names, [ownBoundHolds ? Math.Min(vehicle, values[0]) : vehicle, .. values[1..]]);
            }
        }
        return bounds;
    }
}
