namespace Coppice.Solvers.Exact;

/// <summary>
/// Divides the sites into the fewest sets, and of those divisions finds the least total, by dynamic programming over subsets in 3^n
/// steps. Parts take their caps in order, and the caps never rise, so for each subset only its fewest sets need be kept.
/// </summary>
internal static class FewestSets
{
    private const byte Never = byte.MaxValue;

    /// <summary>Null where there is no such division.</summary>
    /// <param name="caps">The most that the first part may weigh, the second, and so on; there are no more parts than caps.</param>
    public static List<TakenSet>? Find(PartTable table, double[] caps, CancellationToken stop)
    {
        double[] capAfter = [.. caps, .. Enumerable.Repeat(-1.0, Never + 1 - caps.Length)], weights = table.Weights, travel = table.Travel;

        // By subset: the fewest sets that it divides into, their total, and the last of them.
        byte[] counts = new byte[weights.Length];
        double[] totals = new double[weights.Length];
        int[] lasts = new int[weights.Length];
        bool alike = caps[0] == caps[^1];
        for (int subset = 1; subset <= table.Everything; subset++)
        {
            stop.ThrowIfCancellationRequested();

            // Where all parts are alike their order is free, so the last may be the one with the first site.
            int free = alike ? subset & subset - 1 : subset, fewest = Never - 1, last = 0;
            double lightest = double.PositiveInfinity;
            for (int before = free; ; before = before - 1 & free)
            {
                int count = counts[before], set = subset ^ before;
                if (count <= fewest && weights[set] <= capAfter[count] && (count < fewest || totals[before] + travel[set] < lightest))
                    (fewest, lightest, last) = (count, totals[before] + travel[set], set);
                if (before == 0)
                    break;
            }
            counts[subset] = (byte)(fewest + 1);
            totals[subset] = lightest;
            lasts[subset] = last;
        }
        if (counts[table.Everything] == Never)
            return null;
        List<TakenSet> sets = [];
        for (int left = table.Everything; left != 0; left &= ~lasts[left])
            sets.Add(new TakenSet(table, lasts[left]));
        return sets;
    }
}
