using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// A bound on the total weight of k routes. Without its depot a route is a path, so k of them are a forest of k trees with k starts
/// and k ends, in which every site is met exactly twice. Drop that last condition, and the three can be chosen apart:
/// <c>total(k) = lightest forest of k trees + k cheapest starts + k cheapest ends + service - 2 * sum of multipliers</c>.
/// A start pays its site's multiplier and the distance from the nearest depot, and so does the end of a tour; the end of a path pays
/// only the multiplier. With no depot, a tour counts as the path inside it.
/// </summary>
/// <param name="fromDepot">By node; or null.</param>
internal sealed class KForestRelaxation(Model model, Weight weight, int[] sites, BoundTarget target, double[]? fromDepot)
    : LagrangianRelaxation(model, weight, sites, target)
{
    private readonly double service = sites.Sum(weight.At);
    private readonly int most = target switch
    {
        BoundTarget.Heaviest heaviest => heaviest.Parts,
        BoundTarget.Total total => total.Most,
        _ => (int)target.Enough,
    };

    public override double LeastMultiplier => double.MinValue;

    public override double Evaluate(List<CostedEdge> edges, double[] multipliers, double[] degrees, bool proves)
    {
        int trees = Sites.Length - edges.Count;
        int[] cuts = Least(Math.Max(0, most - trees), edges.Count, index => -edges[index].Cost);
        int[] starts = Least(most, Sites.Length, Start);
        int[] ends = fromDepot is not null && Model.Shape == Shape.Path ? Least(most, Sites.Length, End) : starts;

        double total = service, magnitude = 0;
        Array.Clear(degrees);
        foreach (var edge in edges)
        {
            total = total + edge.Cost;
            magnitude = magnitude + Math.Abs(edge.Cost);
            Meet(edge, 1);
        }
        foreach (double multiplier in multipliers)
            (total, magnitude) = (total - 2 * multiplier, magnitude + 2 * Math.Abs(multiplier));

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

        double Start(int index) => multipliers[index] + (fromDepot?[Sites[index]] ?? 0);

        double End(int index) => Model.Shape == Shape.Tour ? Start(index) : multipliers[index];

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

    /// <summary>The bound on the target, given the least total for each k; and the k at which it stands.</summary>
    private (double Bound, int K) Bound(double[] totals)
    {
        if (Target is BoundTarget.Count(var limits, double known, _))
        {
            int k = (int)known;
            while (k < most && totals[k] > limits.Holds(k))
                k++;
            return (k, k);
        }
        if (Target is BoundTarget.Total { Fewest: int fewest })
        {
            int lightest = Enumerable.Range(fewest, most - fewest + 1).MinBy(k => totals[k]);
            return (double.IsFinite(totals[lightest]) ? totals[lightest] : 0, lightest);
        }
        int best = Enumerable.Range(1, most).MinBy(k => totals[k] / k);
        return (double.IsFinite(totals[best]) ? totals[best] / best : 0, best);
    }
}
