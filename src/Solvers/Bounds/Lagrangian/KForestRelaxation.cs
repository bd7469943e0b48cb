using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// A bound on the total weight of k parts, for a depot or a mixed fleet. They are a forest of k trees with k starts and k ends,
/// in which every site is met exactly twice. Starts pay their distance from a depot, and so do the ends of tours; with no
/// depot, a tour counts as the path inside it.
/// </summary>
/// <param name="fromDepot">By site; or null.</param>
internal sealed class KForestRelaxation(Model model, Weight weight, int[] sites, BoundTarget target, double[]? fromDepot)
    : LagrangianRelaxation(model, weight, sites, target)
{
    private readonly double service = sites.Sum(weight.Service);
    private readonly int most = target is BoundTarget.Heaviest heaviest ? heaviest.Parts : (int)target.Enough;

    public override double LeastPenalty => double.MinValue;

    public override double Evaluate(List<CostedEdge> edges, double[] penalties, double[] degrees, bool proves)
    {
        int trees = Sites.Length - edges.Count;
        int[] cuts = Least(Math.Max(0, most - trees), edges.Count, index => -edges[index].Cost);
        int[] starts = Least(most, Sites.Length, Start);
        int[] ends = fromDepot is not null && Model.Shape == Shape.Path ? Least(most, Sites.Length, End) : starts;

        double total = service, magnitude = 0;
        Array.Clear(degrees);
        foreach (var edge in edges)
        {
            (total, magnitude) = (total + edge.Cost, magnitude + Math.Abs(edge.Cost));
            Meet(edge, 1);
        }
        foreach (double penalty in penalties)
            (total, magnitude) = (total - 2 * penalty, magnitude + 2 * Math.Abs(penalty));

        // The sums cancel, so rounding is allowed for by their size and not by the result's.
        total -= 1e-11 * magnitude;
        double[] totals = new double[most + 1];
        for (int k = 1; k <= most; k++)
        {
            total += Start(starts[k - 1]) + End(ends[k - 1]) - (k > trees ? edges[cuts[k - trees - 1]].Cost : 0);
            totals[k] = k < trees ? double.PositiveInfinity : total;
        }

        var (bound, parts) = Bound(totals);
        for (int k = 1; k <= parts; k++)
        {
            degrees[starts[k - 1]]++;
            degrees[ends[k - 1]]++;
            if (k > trees)
                Meet(edges[cuts[k - trees - 1]], -1);
        }
        return bound;

        double Start(int index) => penalties[index] + (fromDepot?[Sites[index]] ?? 0);

        double End(int index) => Model.Shape == Shape.Tour ? Start(index) : penalties[index];

        void Meet(CostedEdge edge, int times) =>
            (degrees[edge.From], degrees[edge.To]) = (degrees[edge.From] + times, degrees[edge.To] + times);
    }

    /// <summary>The positions of the least values, least first.</summary>
    private static int[] Least(int count, int among, Func<int, double> value)
    {
        var kept = new PriorityQueue<int, double>(count + 1);
        for (int index = 0; index < among; index++)
        {
            if (kept.Count < count)
                kept.Enqueue(index, -value(index));
            else
                kept.EnqueueDequeue(index, -value(index));
        }
        int[] least = new int[kept.Count];
        for (int index = least.Length - 1; index >= 0; index--)
            least[index] = kept.Dequeue();
        return least;
    }

    /// <summary>The fewest parts that can hold their total, or the least average weight; and the k at which it stands.</summary>
    private (double Bound, int K) Bound(double[] totals)
    {
        if (BoundTarget is BoundTarget.Count(var stock, double known, _))
        {
            int k = (int)known;
            while (k < most && totals[k] > stock.Holds(k))
                k++;
            return (k, k);
        }
        int best = Enumerable.Range(1, most).MinBy(k => totals[k] / k);
        return (double.IsFinite(totals[best]) ? totals[best] / best : 0, best);
    }
}
