using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>The light trees of a forest, numbered from zero, and the shortest edges out of them. All the heavy trees count as one more.</summary>
internal sealed class LightComponents
{
    private readonly Weight weight;
    private readonly RootedForest forest;
    private readonly List<Range> members = [];

    /// <param name="heaviest">The most that a light tree weighs.</param>
    public LightComponents(Weight weight, RootedForest forest, double heaviest)
    {
        this.weight = weight;
        this.forest = forest;
        var (order, parents) = forest;
        for (int start = 0, end; start < order.Length; start = end)
        {
            double sum = 0;
            for (end = start + 1; end < order.Length && parents[order[end]] >= 0; end++)
                sum += weight.Of(order[end], parents[order[end]]);
            if (sum > heaviest)
                continue;
            members.Add(start..end);
            Weights.Add(sum);
        }
        Numbers = [.. Enumerable.Repeat(Heavy, order.Length)];
        for (int component = 0; component < Count; component++)
        {
            foreach (int node in Members(component))
                Numbers[node] = component;
        }
    }

    public int Count => members.Count;

    /// <summary>The number that stands for every heavy tree.</summary>
    public int Heavy => Count;

    /// <summary>By node: its component.</summary>
    public int[] Numbers { get; }

    /// <summary>By light component.</summary>
    public List<double> Weights { get; } = [];

    /// <summary>The shortest edge between each two components, where that is within reach. It starts in the one with the lower number.</summary>
    public List<Edge> Links(Model model, double reach, int threads, CancellationToken stop)
    {
        List<Edge> links = [];
        if (weight.Instance is PointInstance { Space: var space })
        {
            var search = new NearestByLabel(space, model.Derive(typeof(LightComponents), () => new KdTree(space, threads)), Numbers, Count + 1);
            double radius = SearchRadius.Of(weight, reach);
            for (int component = 0; component < Count; component++)
                links.AddRange(search.From(Members(component), radius, stop).Where(link => weight.Of(link.From, link.To) <= reach));
            return links;
        }

        // By component: the position among the links of the last one into it, and that link's length.
        var latest = new (int Link, double Length)[Count + 1];
        Array.Fill(latest, (-1, 0));
        var graph = (weight.Instance as NetworkInstance)?.Graph;
        for (int component = 0; component < Count; component++)
        {
            int first = links.Count;
            foreach (int node in Members(component))
            {
                stop.ThrowIfCancellationRequested();
                foreach (int end in graph is null ? forest.Order : graph.EndsOf(node))
                {
                    if (Numbers[end] > component && weight.Of(node, end) is var length && length <= reach)
                        Offer(new Edge(node, end), length, first);
                }
            }
        }
        return links;

        void Offer(Edge edge, double length, int first)
        {
            ref var known = ref latest[Numbers[edge.To]];
            if (known.Link < first)
            {
                known = (links.Count, length);
                links.Add(edge);
            }
            else if (length < known.Length)
            {
                known.Length = length;
                links[known.Link] = edge;
            }
        }
    }

    /// <summary>The forest's edges between two nodes of one component.</summary>
    public IEnumerable<Edge> PathWithin(int from, int to)
    {
        HashSet<int> below = [.. WayUp(from)];
        below.SymmetricExceptWith(WayUp(to));
        return below.Order().Select(node => new Edge(forest.Parents[node], node));
    }

    private ReadOnlySpan<int> Members(int component) => forest.Order.AsSpan(members[component]);

    private IEnumerable<int> WayUp(int node)
    {
        for (; node >= 0; node = forest.Parents[node])
            yield return node;
    }
}
