using Coppice.Solvers;

namespace Coppice.Formats.Maps;

/// <summary>Turns a part's edges into few lines, each a list of the points of <see cref="Tracks"/> to draw through.</summary>
internal static class Lines
{
    /// <param name="shows">Whether to draw an edge, by its position in a part with edge ids. By default all are drawn.</param>
    public static List<List<int>> Of(Part part, Shape shape, Instance instance, Func<int, bool>? shows = null)
    {
        // Edges with ids keep their order, by which each is matched with its id.
        bool hasIds = part.EdgeIds.Count > 0;
        List<List<int>> lines = [];
        foreach (var (index, edge) in (!shape.IsRoute() && !hasIds ? DepthFirst(part) : part.Edges).Index())
        {
            if (shows?.Invoke(index) == false)
                continue;
            if (lines.Count == 0 || lines[^1][^1] != edge.From)
                lines.Add([edge.From]);
            Tracks.Extend(lines[^1], instance, edge, hasIds ? part.EdgeIds[index] : null);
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
