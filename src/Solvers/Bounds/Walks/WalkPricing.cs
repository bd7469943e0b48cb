namespace Coppice.Solvers.Bounds.Walks;

/// <summary>Finds, for every site at once, the most that a walk through it gains in prizes less costs.</summary>
internal sealed class WalkPricing
{
    private readonly WalkTable forwards, backwards;
    private float[] prizes = [];

    /// <param name="grid">A proof takes every step there is, and anything else only the near ones.</param>
    public WalkPricing(WalkSites sites, WalkStates states, WalkGrid grid, CancellationToken stop)
    {
        int[][] steps = grid.Proves ? states.All : states.Near;
        forwards = new WalkTable(sites, states, steps, grid, backwards: false, stop);
        backwards = sites.IsReversible ? forwards : new WalkTable(sites, states, steps, grid, backwards: true, stop);
    }

    /// <summary>Takes new prizes, in the grid's units; the costs are multiplied by a rate.</summary>
    public void Fill<TMaximum>(float[] prizes, float costRate, CancellationToken stop)
        where TMaximum : struct, IMaximum
    {
        this.prizes = prizes;
        forwards.Fill<TMaximum>(prizes, costRate, stop);
        if (backwards != forwards)
            backwards.Fill<TMaximum>(prizes, costRate, stop);
    }

    /// <summary>By site, for the walks that end by a cell: the grid's last, or an earlier one.</summary>
    public double[] Gains<TMaximum>(int lastCell)
        where TMaximum : struct, IMaximum =>
        [.. prizes.Select((prize, site) => (double)forwards.Through<TMaximum>(site, backwards, lastCell) - prize)];
}
