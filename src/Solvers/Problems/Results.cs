using Coppice.Solvers.Covers;

namespace Coppice.Solvers.Problems;

/// <summary>Makes the <see cref="Result"/> that an algorithm ends with.</summary>
internal static class Results
{
    /// <summary>Weighs the parts, and hands the fleet's stock out to them, the largest to the heaviest.</summary>
    public static Result Cover(Model model, IReadOnlyList<Part> parts, double lowerBound, double? guarantee)
    {
        string[] names = [.. model.Weights.Select(weight => weight.Name)];
        double[][] loads = [.. parts.Select(model.Loads)];
        NamedValues[] bounds = Bounds(model, loads);
        double heaviest = loads.Max(load => load[0]), achieved = model.Parts is null ? parts.Count : heaviest;
        bool optimal = achieved <= lowerBound * Weight.WorkingSlack;
        return Of(model, optimal ? Status.Optimal : Status.Feasible) with
        {
            Parts = [.. parts.Select((part, index) =>
                new Part(part.Sites, part.Edges, model.Depot) { Weights = new NamedValues(names, loads[index]), Bounds = bounds[index] })],
            MaxWeight = heaviest,
            TotalWeight = loads.Sum(load => load[0]),
            // A bound that differs from the cover only by rounding is the cover's own value; a larger one is for the verifier to catch.
            LowerBound = optimal && lowerBound <= achieved * Weight.Slack ? achieved : lowerBound,
            Guarantee = guarantee,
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
        Depots = model.HasDepot ? [model.Instance.Ids[model.Depot]] : [],
        Objective = model.Parts is null ? Objective.Count : Objective.Heaviest,
        Warnings = [.. model.Instance.Warnings, .. UnusedOptions(model.Problem)],
    };

    /// <summary>These are not refused, so that one sweep can run named algorithms beside the search.</summary>
    private static IEnumerable<string> UnusedOptions(Problem problem)
    {
        if (problem.Algorithm != Problem.DefaultAlgorithm && (problem.TimeLimit is not null || problem.Iterations is not null || problem.Seed is not null))
            yield return $"{problem.Algorithm} does not search, so a time limit, iterations or a seed has no effect on it.";
    }

    private static NamedValues[] Bounds(Model model, double[][] loads)
    {
        Weight[] bounded = [.. model.Weights.Where((weight, index) => weight.IsBounded || (index == 0 && model.Fleet is not null))];
        string[] names = [.. bounded.Select(weight => weight.Name)];
        double[] values = [.. bounded.Select(weight => weight.Bound)];
        var bounds = new NamedValues[loads.Length];
        Array.Fill(bounds, new NamedValues(names, values));
        if (model.Fleet is { } fleet)
        {
            foreach (var (part, stock) in Enumerable.Range(0, loads.Length).OrderByDescending(part => loads[part][0]).Zip(fleet))
            {
                bool ownBoundHolds = loads[part][0] <= values[0] * Weight.Slack;
                bounds[part] = new NamedValues(names, [ownBoundHolds ? Math.Min(stock, values[0]) : stock, .. values[1..]]);
            }
        }
        return bounds;
    }
}
