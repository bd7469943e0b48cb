using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>
/// Finds, for a set of own sites given as a bit mask, the part that is lightest in the first column of edge weights
/// among those within a cap on each column. It is a branch and bound: the least cost of finishing a part is known exactly for
/// each column alone, so with one column the search goes straight to the answer.
/// </summary>
internal abstract class PartSearch
{
    private readonly int given;
    private readonly double[] columnTotals, caps;
    private readonly CancellationToken stop;

    /// <param name="columns">The instance's weights that edges pay, the main one first.</param>
    protected PartSearch(Model model, int[] columns, CancellationToken stop)
    {
        (Model, SiteCount, given, this.stop) = (model, model.SiteCount, columns.Length, stop);
        var sites = Enumerable.Range(0, SiteCount);
        double[][] costs = [.. columns.Select(column =>
            (from a in sites from b in sites select a == b ? 0 : model.Instance.Weigh(column, a, b)).ToArray())];
        columnTotals = [.. costs.Select(cost => cost.Where(double.IsFinite).Sum() is > 0 and double sum ? sum : 1)];

        // Two blends, of all columns and of all but the first, rule out parts that each column alone would allow.
        var blends = Enumerable.Range(0, Math.Min(2, given - 1)).Select(first =>
            Enumerable.Range(0, SiteCount * SiteCount).Select(pair => Blend(first, column => costs[column][pair])).ToArray());
        Costs = [.. costs, .. blends];
        caps = new double[Costs.Length];
    }

    protected Model Model { get; }

    protected int SiteCount { get; }

    /// <summary>For each column and then each blend, the matrix row after row.</summary>
    protected double[][] Costs { get; }

    /// <summary>The least that the edges of a part with these own sites can weigh in one column.</summary>
    public abstract double Least(int column, int own);

    /// <summary>The lightest part within the caps and the weight of its edges in the first column; or null.</summary>
    public (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps)
    {
        for (int column = 0; column < given; column++)
        {
            caps[column] = Math.Min(columnCaps[column], double.MaxValue);
            if (Least(column, own) > caps[column])
                return null;
        }
        BlendCaps();
        Best = null;
        Search(own);
        return Best;
    }

    private (Part Part, double Cost)? Best { get; set; }

    protected abstract void Search(int own);

    /// <summary>Keeps a finished part; from now on only a lighter one is within the caps.</summary>
    protected void Keep(Part part, double cost)
    {
        Best = (part, cost);
        caps[0] = Math.BitDecrement(cost * (1 - 1e-12));
        BlendCaps();
    }

    /// <summary>
    /// Sets <paramref name="after"/> to the loads with one more edge, and says whether the part can still be finished.
    /// </summary>
    /// <param name="rest">For each column, the least cost of finishing from each state.</param>
    protected bool TryAdd(ReadOnlySpan<double> loads, Span<double> after, Edge edge, double[][] rest, int state)
    {
        int pair = edge.From * SiteCount + edge.To;
        for (int column = caps.Length - 1; column >= 0; column--)
        {
            after[column] = loads[column] + Costs[column][pair];
            if (after[column] + rest[column][state] > caps[column])
                return false;
        }
        stop.ThrowIfCancellationRequested();
        return true;
    }

    private void BlendCaps()
    {
        for (int blend = given; blend < caps.Length; blend++)
            caps[blend] = Math.Min(Blend(blend - given, column => caps[column]) * (1 + 1e-12), double.MaxValue);
    }

    private double Blend(int first, Func<int, double> value)
    {
        double sum = 0;
        for (int column = first; column < given; column++)
            sum += value(column) / columnTotals[column];
        return sum;
    }
}
