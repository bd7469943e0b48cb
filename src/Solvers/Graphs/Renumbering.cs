namespace Coppice.Solvers.Graphs;

/// <summary>Numbers the few nodes of one part from zero, in the order that they come up.</summary>
internal sealed class Renumbering
{
    private readonly Dictionary<int, int> numbers = [];
    private readonly List<int> nodes = [];

    public Renumbering(ReadOnlySpan<int> first = default)
    {
        foreach (int node in first)
            Of(node);
    }

    public int Count => nodes.Count;

    public int NodeAt(int number) => nodes[number];

    public int Of(int node)
    {
        if (!numbers.TryAdd(node, nodes.Count))
            return numbers[node];
        nodes.Add(node);
        return nodes.Count - 1;
    }

    public Edge[] Of(IEnumerable<Edge> edges) => [.. edges.Select(edge => new Edge(Of(edge.From), Of(edge.To)))];
}
