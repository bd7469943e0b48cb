using System.Runtime.CompilerServices;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>On points, the pass over all edges is Boruvka's on a k-d tree whose nodes know their least multiplier.</summary>
internal sealed class PointForest<TNorm> : PenalisedForest
    where TNorm : struct, INorm
{
    private const int Mixed = -1;

    private readonly KdTree tree;
    private readonly Metric metric;
    private readonly double factor;

    /// <summary>By node: the least multiplier in it, and the component of all its points or <see cref="Mixed"/>.</summary>
    private readonly (double Multiplier, int Component)[] nodes;

    /// <summary>By place in the tree; no edge from a point to another component costs less than its clearance.</summary>
    private readonly (double Multiplier, int Component, double Clearance)[] places;

    public PointForest(PointInstance instance, Weight weight, int[] sites)
        : base(sites.Length)
    {
        tree = new KdTree(instance.Space, threads: 1, sites);
        metric = instance.Metric;
        factor = weight.Factor;
        nodes = new (double, int)[tree.Nodes.Length];
        places = new (double, int, double)[sites.Length];
        var search = PointSearch.For(instance.Space);
        int[] nearest = search.Nearest(tree, Nearest, threads: 1);
        for (int slot = 0; slot < nearest.Length; slot++)
        {
            if (nearest[slot] >= 0 && (tree.Points[slot / Nearest], tree.Points[nearest[slot]]) is var (from, to))
                Propose(from.Index, to.Index, Length(KdTree.Gap<TNorm>(from, to)));
        }
        foreach (var (from, to) in search.Span(tree, threads: 1))
            Propose(from, to, weight.Of(sites[from], sites[to]));
    }

    protected override List<CostedEdge> Span(double[] multipliers)
    {
        var points = tree.Points;
        var sets = new DisjointSets(points.Length);
        var exits = new CostedEdge[points.Length];
        List<CostedEdge> forest = [];
        for (int place = 0; place < points.Length; place++)
            places[place] = (multipliers[points[place].Index], place, double.NegativeInfinity);
        while (forest.Count < points.Length - 1)
        {
            int largest = Label(sets);
            Array.Fill(exits, new CostedEdge(-1, -1, double.PositiveInfinity));
            for (int leaf = tree.FirstLeaf; leaf < nodes.Length; leaf++)
            {
                for (int place = tree.Nodes[leaf].Start; place < tree.Nodes[leaf].End; place++)
                {
                    ref var exit = ref exits[places[place].Component];
                    if (places[place].Component == largest || places[place].Clearance >= exit.Cost)
                        continue;
                    Visit(leaf, place, ref exit);
                    for (int node = leaf; node > 1; node /= 2)
                        Visit(node ^ 1, place, ref exit);
                    places[place].Clearance = exit.Cost;
                }
            }
            foreach (var (from, to, cost) in exits)
            {
                if (from >= 0 && sets.Union(from, to))
                    forest.Add(new CostedEdge(points[from].Index, points[to].Index, cost));
            }
        }
        return forest;
    }

    /// <summary>Returns the largest component, which need not look for a way out.</summary>
    private int Label(DisjointSets sets)
    {
        int largest = sets.Find(0);
        for (int node = nodes.Length - 1; node >= tree.FirstLeaf; node--)
        {
            nodes[node] = (double.PositiveInfinity, sets.Find(tree.Nodes[node].Start));
            for (int place = tree.Nodes[node].Start; place < tree.Nodes[node].End; place++)
            {
                int component = places[place].Component = sets.Find(place);
                nodes[node] = Both(nodes[node], (places[place].Multiplier, component));
                largest = sets.SizeOf(component) > sets.SizeOf(largest) ? component : largest;
            }
        }
        for (int node = tree.FirstLeaf - 1; node >= 1; node--)
            nodes[node] = Both(nodes[2 * node], nodes[2 * node + 1]);
        return largest;

        static (double, int) Both((double Multiplier, int Component) a, (double Multiplier, int Component) b) =>
            (double.MinNative(a.Multiplier, b.Multiplier), a.Component == b.Component ? a.Component : Mixed);
    }

    private void Visit(int node, int place, ref CostedEdge exit)
    {
        ref readonly var point = ref tree.Points[place];
        var (multiplier, component, _) = places[place];
        if (nodes[node].Component == component
            || Length(KdTree.Gap<TNorm>(point, tree.Nodes[node])) + multiplier + nodes[node].Multiplier >= exit.Cost)
            return;
        if (node < tree.FirstLeaf)
        {
            int first = KdTree.Gap<TNorm>(point, tree.Nodes[2 * node]) <= KdTree.Gap<TNorm>(point, tree.Nodes[2 * node + 1]) ? 0 : 1;
            Visit(2 * node + first, place, ref exit);
            Visit(2 * node + 1 - first, place, ref exit);
            return;
        }
        for (int other = tree.Nodes[node].Start; other < tree.Nodes[node].End; other++)
        {
            if (places[other].Component == component)
                continue;
            double cost = Length(KdTree.Gap<TNorm>(point, tree.Points[other])) + multiplier + places[other].Multiplier;
            if (cost < exit.Cost)
                exit = new CostedEdge(place, other, cost);
        }
    }

    /// <summary>The weight of an edge across this gap, erring low where the instance works it out by another formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Length(double gap)
    {
        double norm = typeof(TNorm) == typeof(SquaredSpaceNorm) ? Math.Sqrt(gap) : gap;
        return factor * PointInstance.FromNorm(metric, metric == Metric.Geo ? Math.Max(0, norm - 1e-7) : norm);
    }
}
