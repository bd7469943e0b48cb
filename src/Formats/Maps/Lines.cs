using Coppice.Solvers;

namespace Coppice.Formats.Maps;

/// <summary>Turns a part's edges into few lines, each a list of sites to draw through.</summary>
internal static class Lines
{
    public static List<List<int>> Of(Part part, Shape shape)
    {
        List<List<int>> lines = [];
        foreach (var (from, to) in shape == Shape.Tree ? DepthFirst(part) : part.Edges)
        {
            if (lines.Count == 0 || lines[^1][^1] != from)
                lines.Add([from]);
            lines[^1].Add(to);
        }
        return lines;
    }

    private static IEnumerable<Edge> DepthFirst(Part part)
    {
        var neighbours = part.Neighbours();
        Stack<Edge> pending = new(
            neighbours.Where(ends => ends.Count() == 1).Take(1).Select(leaf => new Edge(leaf.Key, leaf.First())));
        while (pending.TryPop(out var edge))
        {
            yield return edge;
            foreach (int next in neighbours[edge.To].Where(next => next != edge.From))
                pending.Push(new Edge(edge.To, next));
        }
    }
}
