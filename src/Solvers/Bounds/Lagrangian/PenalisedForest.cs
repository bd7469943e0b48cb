using System.Runtime.InteropServices;
using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>Minimum spanning forests of some of the sites, where each edge also pays a multiplier at either end.</summary>
internal abstract class PenalisedForest(int size)
{
    /// <summary>How many of a site's nearest others are candidates from the start.</summary>
    protected const int Nearest = 5;

    private readonly List<CostedEdge> candidates = [];
    private readonly HashSet<Edge> known = [];
    private CostedEdge[] scratch = [];

    /// <summary>False where a pass over all edges is as quick as one over candidates.</summary>
    public virtual bool HasCandidates => true;

    /// <param name="mayLeave">Whether a walk on a network may pass sites that are not among these.</param>
    public static PenalisedForest Of(Weight weight, int[] sites, bool mayLeave) => weight.Instance switch
    {
        NetworkInstance network => new NetworkForest(network.Graph, weight, sites, mayLeave),
        PointInstance { Metric: Metric.Manhattan } points => new PointForest<SumNorm>(points, weight, sites),
        PointInstance { Metric: Metric.Maximum } points => new PointForest<MaximumNorm>(points, weight, sites),
        PointInstance points => new PointForest<SquaredSpaceNorm>(points, weight, sites),
        _ => new DenseForest(sites.Length, new SiteRows(weight, sites).Fill),
    };

    /// <summary>About how long a step takes with so many sites, and a pass over all edges.</summary>
    /// <param name="mayLeave">As for <see cref="Of"/>. Every pass then goes over the whole network, however few the sites are.</param>
    public static (double Step, double Proof) Seconds(Instance instance, int size, bool mayLeave) => instance switch
    {
        NetworkInstance { Graph: var graph }
            when (mayLeave ? instance.NodeCount : size) * (3e-7 + 1.2e-7 * graph.EdgeCount / instance.NodeCount) is var pass => (pass, pass),
        PointInstance => (2.2e-7 * size, 2.5e-6 * size),
        _ => (2.2e-7 * size, (2e-7 + 3e-9 * size) * size),
    };

    /// <summary>The true minimum. Its edges are candidates from then on.</summary>
    public List<CostedEdge> OverAllEdges(double[] multipliers)
    {
        var edges = Span(multipliers);
        if (HasCandidates)
            edges.ForEach(edge => Propose(edge.From, edge.To, edge.Cost - multipliers[edge.From] - multipliers[edge.To]));
        return edges;
    }

    public List<CostedEdge> OverCandidates(double[] multipliers)
    {
        if (scratch.Length != candidates.Count)
            scratch = new CostedEdge[candidates.Count];
        int count = 0;
        foreach (var (from, to, cost) in CollectionsMarshal.AsSpan(candidates))
            scratch[count++] = new CostedEdge(from, to, cost + multipliers[from] + multipliers[to]);
        return Lightest(scratch);
    }

    protected abstract List<CostedEdge> Span(double[] multipliers);

    protected void Propose(int a, int b, double cost)
    {
        if (double.IsFinite(cost) && known.Add(new Edge(Math.Min(a, b), Math.Max(a, b))))
            candidates.Add(new CostedEdge(a, b, cost));
    }

    /// <summary>
    /// Boruvka's minimum spanning forest of these edges, which it overwrites. It needs no sort, and so is the quickest here.
    /// </summary>
    protected List<CostedEdge> Lightest(Span<CostedEdge> edges)
    {
        List<CostedEdge> forest = new(size);
        var sets = new DisjointSets(size);
        int[] leaders = [.. Enumerable.Range(0, size)], exits = new int[size];
        double[] costs = new double[size];
        while (!edges.IsEmpty)
        {
            Array.Fill(costs, double.PositiveInfinity);
            int count = 0;
            foreach (var edge in edges)
            {
                int from = leaders[edge.From], to = leaders[edge.To];
                if (from == to)
                    continue;
                if (edge.Cost < costs[from])
                    (costs[from], exits[from]) = (edge.Cost, count);
                if (edge.Cost < costs[to])
                    (costs[to], exits[to]) = (edge.Cost, count);
                edges[count++] = edge;
            }
            edges = edges[..count];
            for (int leader = 0; leader < size; leader++)
            {
                if (costs[leader] < double.PositiveInfinity && sets.Union(edges[exits[leader]].From, edges[exits[leader]].To))
                    forest.Add(edges[exits[leader]]);
            }
            for (int index = 0; index < size; index++)
                leaders[index] = sets.Find(leaders[index]);
        }
        return forest;
    }
}
