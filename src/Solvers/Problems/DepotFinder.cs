using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Finds the depots that a problem names, and how many parts each may have.</summary>
internal static class DepotFinder
{
    /// <summary>The columns in which a depot is looked for when no id matches.</summary>
    private static readonly string[] NameColumns = ["name", "id"];

    /// <returns>The ids of all the depots; and the roles and limits, in which one that may have no part is not a depot.</returns>
    public static (string[] Ids, NodeRoles Roles, int[]? Limits) Find(Instance instance, Problem problem)
    {
        var names = problem.AllDepots;
        string option = problem.Depots.Count > 0 ? "depots" : "depot";
        var named = new Lazy<NamedNodes[]>(() => NodesNamed(instance, names));
        int[] nodes = [.. instance.NodeIds.PositionsOf(names)
            .Zip(names, (node, name) => (uint)node < instance.SiteCount ? node : ByName(instance, named.Value, name, option))];
        string[] ids = Array.ConvertAll(nodes, node => instance.Ids[node]);
        if (ids.CountBy(id => id).FirstOrDefault(id => id.Value > 1).Key is { } repeated)
            throw Refuse(option, $"The depot '{repeated}' is given twice.");
        if (Array.FindIndex(nodes, node => instance.Snapped?.IsStranded(node) == true) is >= 0 and int stranded)
            throw Refuse(option, $"The depot '{ids[stranded]}' is off the roads: {instance.Snapped!.WhyStranded(nodes[stranded])}.");
        if (nodes.Length == instance.SiteCount && !problem.CoverEdges)
        {
            throw Refuse(option, (nodes.Length == 1 ? $"The depot '{ids[0]}' is the only site" : "Every site is a depot")
                + ", so there is nothing to cover.");
        }
        int[] others = ChosenNodes.Others(instance, problem);
        var roles = new NodeRoles(instance.NodeCount, nodes, others);
        if (roles.SiteCount == 0 && !problem.CoverEdges)
            throw Refuse(problem.Required is null ? "visit" : "required", "No node but a depot is chosen, so there is nothing to cover.");
        if (problem.PerDepot is not { } limit)
            return (ids, roles, null);

        var open = nodes.Zip(Limits(instance, nodes, limit), (node, most) => (Node: node, Most: most)).Where(depot => depot.Most > 0).ToList();
        return open.Count > 0
            ? (ids, new NodeRoles(instance.NodeCount, [.. open.Select(depot => depot.Node)], [.. others, .. nodes]),
                [.. open.Select(depot => depot.Most)])
            : throw Refuse("perDepot", "--per-depot must allow at least 1 part from some depot.");
    }

    /// <summary>Reads each column once, however many depots there are.</summary>
    private static NamedNodes[] NodesNamed(Instance instance, IEnumerable<string> names)
    {
        var wanted = names.ToHashSet();
        return [.. NameColumns.Select(column => SiteColumns.Find(instance, column)).OfType<SiteColumn>().Select(column => new NamedNodes(
            column, column.Values.Index().Where(cell => wanted.Contains(cell.Item)).ToLookup(cell => cell.Item, cell => cell.Index)))];
    }

    private static int ByName(Instance instance, NamedNodes[] named, string name, string option)
    {
        foreach (var (column, nodesByName) in named)
        {
            int[] nodes = [.. nodesByName[name]];
            if (nodes.Length > 1)
            {
                throw Refuse(option, $"The depot '{name}' is the {column.Name} of {Words.Count(nodes.Length, "site")}: "
                    + $"give its id, which is {Words.List(nodes.Select(node => instance.Ids[node]), "or", most: 5)}.");
            }
            if (nodes is [int only])
                return only;
        }
        throw Refuse(
            option, $"The depot '{name}' is not one of the sites, whose ids begin {Words.List(instance.Ids.Take(Math.Min(3, instance.SiteCount)))}.");
    }

    private static int[] Limits(Instance instance, int[] depots, DepotLimit limit)
    {
        if (limit.Count is { } count)
            return Array.ConvertAll(depots, _ => count);
        var column = SiteColumns.Find(instance, limit.Column ?? "")
            ?? throw Refuse("perDepot", $"--per-depot '{limit.Column}' is neither a whole number nor a column; {SiteColumns.Offer(instance)}");
        return Array.ConvertAll(depots, depot => SiteColumns.Amount(column, depot) is { Unit: Unit.None, Value: var most } && double.IsInteger(most)
            ? (int)Math.Min(most, int.MaxValue)
            : throw SiteColumns.BadCell(instance, column, depot, "perDepot", "--per-depot needs a whole number from 0"));
    }

    private sealed record NamedNodes(SiteColumn Column, ILookup<string, int> NodesByName);
}
