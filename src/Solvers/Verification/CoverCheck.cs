using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Verification;

/// <summary>Checks that parts cover every site once and keep to every limit, weighing each afresh from the instance.</summary>
internal sealed class CoverCheck(Model model)
{
    private readonly List<string> violations = [];

    public static List<string> Of(Model model, Result result) => Of(model, result.Parts, result.LowerBound, result.Status, result.TotalWeight);

    /// <summary>Each way in which the parts are no cover; or, if they are one, each claim about them that is false.</summary>
    public static List<string> Of(Model model, IReadOnlyList<Part> parts, double? lowerBound = null, Status? status = null, double? total = null)
    {
        var check = new CoverCheck(model);
        if (!parts.All(check.NamesKnownNodes))
            return ["The cover names sites that this instance does not have."];
        if (model.Streets is { } streets)
            parts = [.. parts.Select(part => part.On(streets))];
        if (!check.OwnEachSiteOnce(parts))
            check.NameWrongOwners(parts);
        var shapes = new ShapeCheck(model);
        double[] loads = new double[parts.Count];
        for (int index = 0; index < parts.Count; index++)
        {
            if (shapes.Fault(parts[index]) is { } fault)
                check.violations.Add($"Part {index + 1} {fault}.");
            loads[index] = check.CheckWeights(parts[index], index + 1);
        }
        check.violations.AddRange(OverlapCheck.Faults(model, parts));
        check.CheckFleet(loads);
        check.CheckDepotLimits(parts);
        if (check.violations.Count == 0)
            check.CheckClaims(loads, lowerBound, status, total);
        return check.violations;
    }

    private static bool Differs(double claimed, double actual) => !(Math.Abs(claimed - actual) <= 1e-6 * actual + 1e-9);

    private bool NamesKnownNodes(Part part)
    {
        uint highest = (uint)Math.Max(0, part.DepotNode);
        foreach (int site in part.Sites)
            highest = Math.Max(highest, (uint)site);
        foreach (var (from, to) in part.Edges)
            highest = Math.Max(highest, Math.Max((uint)from, (uint)to));
        return highest < model.NodeCount;
    }

    private string Id(int node) => model.Instance.Ids[node];

    /// <summary>With a bit for each node, which stays in the cache where its owner's number would not.</summary>
    private bool OwnEachSiteOnce(IReadOnlyList<Part> parts)
    {
        ulong[] owned = new ulong[model.NodeCount / 64 + 1];
        long listed = 0;
        foreach (var part in parts)
        {
            listed += part.Sites.Length;
            foreach (int site in part.Sites)
                owned[site >> 6] |= 1UL << site;
        }
        for (int node = 0; node < model.NodeCount; node++)
        {
            if ((owned[node >> 6] >> node & 1) == 1 != model.Roles.IsSite(node))
                return false;
        }
        return listed == model.Roles.SiteCount;
    }

    private void NameWrongOwners(IReadOnlyList<Part> parts)
    {
        int[] owners = new int[model.NodeCount];
        for (int number = 1; number <= parts.Count; number++)
        {
            foreach (int site in parts[number - 1].Sites)
            {
                if (!model.Roles.IsSite(site))
                {
                    violations.Add(model.Skipped.FirstOrDefault(skipped => skipped.Site == site) is { } skipped
                        ? $"Part {number} lists '{Id(site)}', which no part can serve. {skipped.Reason}"
                        : model.Streets is not null ? $"Part {number} lists '{Id(site)}', which is not an edge that is to be covered."
                        : $"Part {number} lists the depot '{Id(site)}' among its own sites.");
                }
                else if (owners[site] != 0)
                {
                    violations.Add($"{Words.Capital(model.Noun)} '{Id(site)}' is in part {owners[site]} and again in part {number}.");
                }
                owners[site] = number;
            }
        }
        for (int node = 0; node < owners.Length; node++)
        {
            if (owners[node] == 0 && model.Roles.IsSite(node))
                violations.Add($"{Words.Capital(model.Noun)} '{Id(node)}' is in no part.");
        }
    }

    /// <summary>Returns the part's main weight.</summary>
    private double CheckWeights(Part part, int number)
    {
        int named = model.Streets is null ? part.EdgeIds.Count : part.Streets.Length;
        if ((named > 0 || model.Streets is not null) && (named != part.Edges.Length || model.Instance is not NetworkInstance))
        {
            violations.Add($"Part {number} has edge ids, but not one for each edge of a network.");
            return 0;
        }
        model.Instance.Prefetch(part.Sites.AsSpan());
        double main = 0;
        bool meetsABound = false;
        List<string>? overBounds = null;
        foreach (var weight in model.Weights)
        {
            double sum = Sum(part, weight);
            if (double.IsInfinity(sum))
            {
                NameMissingEdges(part, number, weight.Column);
                return 0;
            }
            if (ReferenceEquals(weight, model.Main))
                main = sum;
            if (part.Weights.TryGetValue(weight.Name, out double claimed) && Differs(claimed, sum))
                violations.Add($"Part {number} gives its {weight.Name} as {Words.Number(claimed)}, but it is {Words.Number(sum)}.");

            if (sum <= weight.Bound * Tolerance.Factor)
                meetsABound |= weight.IsBounded && !weight.IsCapacity;
            else if (weight.IsCapacity)
                violations.Add($"Part {number} has {weight.Name} {Words.Number(sum)}, over the capacity of {Words.Number(weight.Bound)}.");
            else
                (overBounds ??= []).Add($"{weight.Name} {Words.Number(sum)}, over the bound of {Words.Number(weight.Bound)}");
        }
        if (overBounds is not null && !(model.Any && meetsABound))
            violations.Add($"Part {number} has {string.Join("; and ", overBounds)}.");
        return main;
    }

    private void NameMissingEdges(Part part, int number, int column)
    {
        foreach (var (index, (from, to)) in part.Edges.Index().Where(edge => double.IsInfinity(Weigh(part, edge.Index, column))))
        {
            violations.Add($"Part {number} goes from '{Id(from)}' to '{Id(to)}', where there is no edge"
                + (part.EdgeIds.ElementAtOrDefault(index) is { Length: > 0 } id ? $" '{id}'" : "")
                + (model.Instance.IsDirected ? " in that direction." : "."));
        }
    }

    private double Weigh(Part part, int index, int column)
    {
        var (from, to) = part.Edges[index];
        if (model.Streets is { } streets && part.Streets[index] is var street)
            return streets.Leads(street, part.Edges[index], model.Problem.Directed) ? streets.Length(column, street) : double.PositiveInfinity;
        return part.EdgeIds.Count == 0
            ? model.Instance.Weigh(column, from, to)
            : ((NetworkInstance)model.Instance).Choices.Named(from, to, part.EdgeIds[index])?.Weights[column] ?? double.PositiveInfinity;
    }

    private double Sum(Part part, Weight weight)
    {
        if (weight.CountsSites)
            return part.Sites.Length;
        double onEdges = 0, atSites = 0;
        for (int index = 0; weight.IsOnEdges && index < part.Edges.Length; index++)
            onEdges += Weigh(part, index, weight.Column);
        if (weight.AtSites is { } amounts)
        {
            // A street's own length is among the edges already.
            foreach (int site in part.Sites)
                atSites += amounts[site] - (model.Roles.IsSite(site) ? weight.Factor * weight.Streets?.Length(weight.Column, site) ?? 0 : 0);
        }
        return onEdges * weight.Factor + atSites;
    }

    private void CheckFleet(double[] loads)
    {
        if (loads.Length > model.Problem.Parts)
            violations.Add($"There are {loads.Length} parts, and at most {model.Problem.Parts} were asked for.");
        if (model.Fleet is not { } fleet)
            return;
        if (loads.Length > fleet.Length)
            violations.Add($"There are {loads.Length} parts, and the fleet has {fleet.Length}.");
        foreach (var (part, bound) in Enumerable.Range(0, loads.Length).OrderByDescending(part => loads[part]).Zip(fleet))
        {
            if (loads[part] > bound * Tolerance.Factor)
            {
                violations.Add($"Part {part + 1} weighs {Words.Number(loads[part])}, "
                    + $"and the largest of the fleet left for it is {Words.Number(bound)}.");
            }
        }
    }

    private void CheckDepotLimits(IReadOnlyList<Part> parts)
    {
        if (model.DepotLimits is not { } limits)
            return;
        var depots = parts.Select(part => part.DepotNode).Where(node => node >= 0 && model.Roles.IsDepot(node));
        foreach (var (depot, count) in depots.CountBy(node => node))
        {
            if (limits[model.Roles.DepotIndex(depot)] is var most && count > most)
                violations.Add($"The depot '{Id(depot)}' has {count} parts, and may have {most}.");
        }
    }

    private void CheckClaims(double[] loads, double? lowerBound, Status? status, double? total)
    {
        double achieved = model.Objective.Of(loads.Length, loads.Max(), loads.Sum());
        if (total is { } claimed && Differs(claimed, loads.Sum()))
            violations.Add($"The total is given as {Words.Number(claimed)}, but it is {Words.Number(loads.Sum())}.");
        if (lowerBound is not { } bound)
            return;
        if (bound > achieved * Tolerance.Factor)
            violations.Add($"The lower bound of {Words.Number(bound)} is above this cover's own {Words.Number(achieved)}.");
        if (status == Status.Optimal && achieved > bound * Tolerance.Factor)
            violations.Add($"The cover is called optimal, but {Words.Number(achieved)} is above its lower bound of {Words.Number(bound)}.");
    }
}
