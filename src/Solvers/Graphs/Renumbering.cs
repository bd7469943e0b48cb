namespace Coppice.Solvers.Graphs;

/// <summary>Numbers the few sites of one part from zero, in the order that they come up.</summary>
internal sealed class Renumbering
{
    private readonly Dictionary<int, int> numbers = [];
    private readonly List<int> sites = [];

    public Renumbering(ReadOnlySpan<int> first = default)
    {
        foreach (int site in first)
            Of(site);
    }

    public int Count => sites.Count;

    public int SiteAt(int number) => sites[number];

    public int Of(int site)
    {
        if (!numbers.TryAdd(site, sites.Count))
            return numbers[site];
        sites.Add(site);
        return sites.Count - 1;
    }

    public Edge[] Of(IEnumerable<Edge> edges) => [.. edges.Select(edge => new Edge(Of(edge.From), Of(edge.To)))];
}
