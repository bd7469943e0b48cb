using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Districts;

/// <summary>
/// A problem of districts, reduced to a network that has only the sites, numbered from zero, and after them the depots. Its edges are
/// the <see cref="SiteLinks"/>. Any trees of that network with no site in common are districts of the real problem, and no heavier.
/// </summary>
internal sealed class SiteGraph
{
    private readonly Model real;
    private readonly SiteLinks links;

    /// <summary>The real node for each of the network's, and the other way round.</summary>
    private readonly int[] nodes, numbers;

    /// <param name="wanted">As for <see cref="SiteLinks"/>.</param>
    public SiteGraph(Model real, IEnumerable<Edge> wanted, CancellationToken stop)
    {
        this.real = real;
        links = new SiteLinks(real, wanted, stop);
        nodes = [.. real.Sites, .. real.Depots];
        numbers = new int[real.NodeCount];
        Array.Fill(numbers, -1);
        foreach (var (number, node) in nodes.Index())
            numbers[node] = number;
        var network = new NetworkInstance(TextColumn.Numbered(nodes.Length), real.Instance.WeightColumns, ArcsOfLinks());
        Graph = network.Graph;
        stop.ThrowIfCancellationRequested();
        Lengths = WeightedSum.Of(real).Over(Graph);
        (X, Y) = real.Instance.Layout is not null && Lattices.Of(real.Instance) is var places
            ? (Array.ConvertAll(nodes, node => places.X[node]), Array.ConvertAll(nodes, node => places.Y[node]))
            : Embedding.Of(Graph, real.SiteCount);
        Weight[] weights = Array.ConvertAll(real.Weights, weight => weight with
        {
            Instance = network,
            AtSites = weight.AtSites is null ? null : Array.ConvertAll(nodes, weight.At),
        });
        Model = real with
        {
            Instance = network,
            Weights = weights,
            Roles = new NodeRoles(nodes.Length, [.. Enumerable.Range(real.SiteCount, real.Depots.Length)], []),
            ChoosesArcs = false,
        };
        if (real.Objective != Objective.Total && weights.Length + Spread.WeightCount <= WeightResolver.MostWeights)
            Model = Model with { Weights = Spread.With(Model, X, Y) };
    }

    /// <summary>The problem on the network.</summary>
    public Model Model { get; }

    public Graph Graph { get; }

    /// <summary>By slot of the graph: the blended length.</summary>
    public double[] Lengths { get; }

    /// <summary>By node: a place on the map; or where the input has none, on a map made from the number of steps between sites.</summary>
    public double[] X { get; }

    public double[] Y { get; }

    /// <summary>Whether no limit or objective depends on the edges, so that any tree of a district is as good as another.</summary>
    private bool IgnoresEdges => !real.BoundedOnEdges.Any() && (!real.Main.IsOnEdges || real is { Objective: Objective.Count, Fleet: null });

    private int[] ShortestFirst => field ??= [.. Enumerable.Range(0, links.Count).OrderBy(links.Length)];

    /// <summary>The real node of a number, or <see cref="Part.NoDepot"/> for the same.</summary>
    public int NodeOf(int number) => number == Part.NoDepot ? number : nodes[number];

    /// <summary>A real node's number; -1 if it is neither a site nor a depot.</summary>
    public int NumberOf(int node) => node < 0 ? -1 : numbers[node];

    /// <summary>A minimum spanning forest of the sites, without the gates.</summary>
    public Forest Span()
    {
        double[] lengths = [.. Lengths];
        for (int slot = 0; slot < lengths.Length; slot++)
        {
            if (Graph.Ends[slot] >= real.SiteCount)
                lengths[slot] = double.PositiveInfinity;
        }
        return SpanningForest.Of(Graph, lengths);
    }

    /// <summary>The real districts with the same sites. Each takes its lightest tree, unless that is heavier in some weight.</summary>
    public List<Part> Realise(List<Part> parts) => [.. parts.Zip(LightestTrees(parts), (part, lightest) =>
    {
        List<int> own = real.Columns.Count() == 1 || IgnoresEdges
            ? lightest
            : [.. part.Edges.Select(edge => links.Between(nodes[edge.From], nodes[edge.To]))];
        bool isLighter = real.Columns.Index().All(column => Sum(lightest, column.Index) <= Sum(own, column.Index));
        int[] sites = [.. part.Sites.Select(site => nodes[site]).Order()];
        return links.Realise(sites, isLighter ? lightest : own, NodeOf(part.DepotNode));
    })];

    private double Sum(List<int> tree, int column) => tree.Sum(link => links.Weigh(link, column));

    /// <summary>Kruskal's algorithm in all the parts at once. Each has its own copy of its depot, numbered after the sites.</summary>
    private List<int>[] LightestTrees(List<Part> parts)
    {
        int[] owners = new int[real.SiteCount];
        foreach (var (index, part) in parts.Index())
        {
            foreach (int site in part.Sites)
                owners[site] = index;
        }
        List<int>[] trees = [.. parts.Select(_ => new List<int>())];
        var joined = new DisjointSets(owners.Length + parts.Count);
        foreach (int link in ShortestFirst)
        {
            int from = numbers[links.Ends(link).From], to = numbers[links.Ends(link).To], part = owners[to];
            bool isGate = from >= owners.Length;
            if ((isGate ? from == parts[part].DepotNode : owners[from] == part) && joined.Union(isGate ? owners.Length + part : from, to))
                trees[part].Add(link);
        }
        return trees;
    }

    /// <summary>Where edges are ignored only the gates keep their weights, which lets the search change a district's tree freely.</summary>
    private Arcs ArcsOfLinks()
    {
        int[] all = [.. Enumerable.Range(0, links.Count)];
        double[] unused = new double[all.Length];
        double[][] weights = Array.ConvertAll(real.Instance.WeightColumns, _ => unused);
        bool onlyGates = IgnoresEdges;
        foreach (var (index, column) in real.Columns.Index())
            weights[column] = Array.ConvertAll(all, link => onlyGates && real.Roles.IsSite(links.Ends(link).From) ? 0 : links.Weigh(link, index));
        return new Arcs(
            Array.ConvertAll(all, link => numbers[links.Ends(link).From]), Array.ConvertAll(all, link => numbers[links.Ends(link).To]), weights);
    }
}
