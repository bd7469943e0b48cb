using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>Where the weights come a row at a time, the pass over all edges is Prim's.</summary>
internal sealed class DenseForest : PenalisedForest
{
    private readonly Action<int, double[]> fill;
    private readonly double[] row;

    /// <param name="fill">Writes the weights from one site to all.</param>
    public DenseForest(int size, Action<int, double[]> fill)
        : base(size)
    {
        this.fill = fill;
        row = new double[size];
        var nearest = new PriorityQueue<int, double>();
        for (int from = 0; from < size; from++)
        {
            fill(from, row);
            double furthest = double.PositiveInfinity;
            for (int to = 0; to < size; to++)
            {
                if (to == from || row[to] >= furthest)
                    continue;
                nearest.Enqueue(to, -row[to]);
                if (nearest.Count > Nearest)
                    furthest = row[nearest.Dequeue()];
            }
            while (nearest.TryDequeue(out int to, out _))
                Propose(from, to, row[to]);
        }
        OverAllEdges(new double[size]);
    }

    protected override List<CostedEdge> Span(double[] multipliers)
    {
        var forest = Prim.Span(row.Length, from => Row(from, multipliers));
        return [.. forest.Edges.Zip(forest.Lengths, (edge, cost) => new CostedEdge(edge.From, edge.To, cost))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Row(int from, double[] multipliers)
    {
        fill(from, row);
        double own = multipliers[from];
        for (int to = 0; to < row.Length; to++)
            row[to] = row[to] + own + multipliers[to];
        return row;
    }
}
