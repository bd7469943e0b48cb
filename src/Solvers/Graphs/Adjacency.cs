namespace Coppice.Solvers.Graphs;

/// <summary>Makes a graph with no weights from a list of edges.</summary>
internal static class Adjacency
{
    /// <summary>Repeats and loops are left out.</summary>
    public static Graph Of(int nodeCount, IReadOnlyCollection<Edge> edges) =>
        new Incidence(nodeCount, [.. edges.Select(edge => edge.From)], [.. edges.Select(edge => edge.To)]).ToGraph(0);
}
