using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Finds the nodes that a problem does not ask to have covered.</summary>
internal static class ChosenNodes
{
    /// <summary>The junctions between stops on roads, and the nodes that <c>--visit</c> or <c>--required</c> leave out.</summary>
    public static int[] Others(Instance instance, Problem problem)
    {
        int count = instance.SiteCount;
        var junctions = Enumerable.Range(count, instance.NodeCount - count);
        if (problem.CoverEdges || problem is { Visit.Count: 0, Required: null })
            return [.. junctions];
        bool[] chosen = problem.Visit.Count == 0 ? [.. Enumerable.Repeat(true, count)] : Visited(instance, problem.Visit);
        var required = problem.Required is null ? null : Required(instance, problem.Required);
        return [.. Enumerable.Range(0, count).Where(node => !chosen[node] || required?.Invoke(node) == false), .. junctions];
    }

    private static bool[] Visited(Instance instance, IReadOnlyList<string> ids)
    {
        int[] nodes = instance.NodeIds.PositionsOf(ids);
        if (ids.Where((_, index) => (uint)nodes[index] >= instance.SiteCount).Select(id => $"'{id}'").ToList() is [_, ..] unknown)
        {
            throw Refuse("visit", $"--visit names {Words.List(unknown, most: 5)}, which the input does not have; "
                + $"its ids begin {Words.List(instance.Ids.Take(Math.Min(3, instance.SiteCount)))}.");
        }
        bool[] visited = new bool[instance.SiteCount];
        foreach (int node in nodes)
            visited[node] = true;
        return visited;
    }

    private static Func<int, bool> Required(Instance instance, string name)
    {
        var column = SiteColumns.Find(instance, name)
            ?? throw Refuse("required", $"There is no column '{name}' for --required; {SiteColumns.Offer(instance)}");
        return node => column.Values[node].Trim().ToLowerInvariant() is not ("" or "false" or "no") && SiteColumns.Amount(column, node)?.Value != 0;
    }
}
