using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>What a model needs where the sites are a network's <see cref="Streets"/>.</summary>
internal static class EdgeSites
{
    /// <summary>The column in which road files give each road's class.</summary>
    private const string RoadClass = "highway";

    private static readonly string[] Denials = ["", "false", "no"];

    /// <summary>Null unless the problem covers edges.</summary>
    public static Streets? Of(Instance instance, Problem problem) =>
        !problem.CoverEdges ? null
        : instance.Snapped is not null
            ? throw Refuse("cover", "--cover edges covers roads, not stops: give the road file itself in place of the stops.")
        : instance is NetworkInstance network ? Streets.Of(network)
        : throw Refuse("cover", $"--cover edges needs a network, and this input is {(instance is PointInstance ? "points" : "a matrix")}: "
            + "give a table of edges, GraphML, or a file of roads or lines.");

    /// <summary>The instance in which a result's sites are positions: with the streets as nodes, if it covers those.</summary>
    public static Instance AsSolved(Instance instance, Result result) =>
        instance is NetworkInstance network && result.Parts.Select(part => part.Sites[0]).Concat(result.Skipped.Select(each => each.Site))
            .FirstOrDefault() >= network.NodeCount
            ? Streets.Of(network).AsSites
            : instance;

    /// <summary>The required streets are the sites. Junctions are passed, or are depots.</summary>
    public static NodeRoles Roles(Streets streets, NetworkInstance network, Problem problem, int[] depots)
    {
        var isRequired = problem.Required is { } required ? Rule(streets, network, problem, required) : _ => true;
        var roles = new NodeRoles(
            streets.First + streets.Count, depots, Enumerable.Range(0, streets.First).Concat(streets.All.Where(street => !isRequired(street))));
        return roles.SiteCount > 0 ? roles : throw Refuse(
            "required",
            problem.Required is null ? "The network has no edge to cover." : $"--required {problem.Required} leaves no edge to cover.");
    }

    /// <summary>To serve a street is to travel it, so that is part of what it adds to a weight on edges.</summary>
    public static Weight WithOwnTravel(Weight weight, Streets streets, NodeRoles roles)
    {
        if (!weight.IsOnEdges)
            return weight;
        double[] amounts = new double[streets.First + streets.Count];
        foreach (int site in roles.Sites)
            amounts[site] = weight.At(site) + weight.Factor * streets.Length(weight.Column, site);
        return weight with { AtSites = amounts, Streets = streets };
    }

    /// <summary>The input's warnings, without those on merging its rows, and with those on how they became streets.</summary>
    public static IEnumerable<string> Warnings(IEnumerable<string> usual, NetworkInstance network, Problem problem)
    {
        var streets = Streets.Of(network);
        foreach (string warning in usual.Except(network.MergingWarnings))
            yield return warning;
        if (streets.RepeatedId is { } id)
            yield return $"Several edges have the id '{id}', so edges are known by their rows' numbers from 1.";
        if (network.DirectionsDiffer && !network.Arcs.AreTwoWay && !problem.Directed)
            yield return "Opposite rows whose weights differ are two edges, and each may be travelled both ways; --directed forbids that.";
        foreach (var weight in network.WeightColumns.Where(weight => problem.Bounds.ContainsKey(weight.Name) && MayBeADemand(weight)))
            yield return $"The bound on '{weight.Name}' counts every pass along an edge; --capacity counts only the edges that are served.";

        bool MayBeADemand(WeightColumn weight) => problem.Shape != Shape.District && weight is { Unit: Unit.None, Name: not Problem.Duration }
            && weight != network.WeightColumns[Instance.DefaultWeight(network.WeightColumns)];
    }

    /// <summary>For <c>COLUMN</c>, <c>COLUMN=A,B</c>, or classes of road alone. A street with two rows is required if either is.</summary>
    private static Func<int, bool> Rule(Streets streets, NetworkInstance network, Problem problem, string required)
    {
        var sites = streets.Travelled(problem.Directed);
        var (name, listed) = SiteColumns.Find(sites, required) is not null ? (required, null)
            : required.Split('=', 2) is [var before, var after] ? (before, after)
            : SiteColumns.Find(sites, RoadClass) is not null ? (RoadClass, required)
            : (required, (string?)null);
        var column = SiteColumns.Find(sites, name)
            ?? throw Refuse("required", $"The edges have no column '{name}' for --required; {SiteColumns.Offer(sites)}");
        var values = listed?.Split(',', StringSplitOptions.TrimEntries).ToHashSet(StringComparer.OrdinalIgnoreCase);
        if (values?.Except(column.Values, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } absent)
        {
            throw Refuse("required", $"No edge has '{absent}' for its {column.Name}{(listed == required ? ", and there is no such column" : "")}; "
                + $"they have {Words.List(column.Values.Where(cell => cell.Length > 0).Distinct())}.");
        }
        var byRow = network.Arcs.Columns.FirstOrDefault(each => each.Name == column.Name);
        return street => Holds(column.Values[street])
            || (byRow is not null && streets.OppositeRow(street) is >= 0 and int row && Holds(byRow.Values[row]));

        bool Holds(string cell) => values?.Contains(cell) ?? !(Denials.Contains(cell, StringComparer.OrdinalIgnoreCase)
            || (Quantity.TryParse(cell.Replace(',', '.'), out var amount) && amount.Value == 0));
    }
}
