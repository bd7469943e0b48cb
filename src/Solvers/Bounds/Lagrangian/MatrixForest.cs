using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>On a matrix, the pass over all edges is Prim's.</summary>
internal sealed class MatrixForest : PenalisedForest
{
    private readonly Weight weight;
    private readonly int[] sites;
    private readonly double[] row;

    public MatrixForest(Weight weight, int[] sites)
        : base(sites.Length)
    {
        this.weight = weight;
        this.sites = sites;
        row = new double[sites.Length];
        double[] none = new double[sites.Length];
        var nearest = new PriorityQueue<int, double>();
        for (int from = 0; from < sites.Length; from++)
        {
            var costs = Row(from, none);
            for (int to = 0; to < sites.Length; to++)
            {
                if (to != from && nearest.Count < Nearest)
                    nearest.Enqueue(to, -costs[to]);
                else if (to != from)
                    nearest.EnqueueDequeue(to, -costs[to]);
            }
            while (nearest.TryDequeue(out int to, out _))
                Propose(from, to, costs[to]);
        }
        OverAllEdges(none);
    }

    protected override List<CostedEdge> Span(double[] multipliers)
    {
        var forest = Prim.Span(sites.Length, from => Row(from, multipliers));
        return [.. forest.Edges.Zip(forest.Lengths, (edge, cost) => new CostedEdge(edge.From, edge.To, cost))];
    }

    private double[] Row(int from, double[] multipliers)
    {
        var given = ((MatrixInstance)weight.Instance).Row(weight.Column, sites[from]);
        double factor = weight.Factor, own = multipliers[from];
        for (int to = 0; to < row.Length; to++)
            row[to] = given[sites[to]] * factor + own + multipliers[to];
        return row;
    }
}
