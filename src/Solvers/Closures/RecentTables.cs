namespace Coppice.Solvers.Closures;

/// <summary>
/// The last few tables of links that were worked out on one network. A worker resolves the problem afresh for each step, and the jobs of
/// a sweep mostly share their tables; but with other sites or another blend each needs its own, so not all can be kept.
/// </summary>
internal sealed class RecentTables
{
    private const int MostKept = 4;

    private readonly List<(string Kind, int[] Terminals, object Table)> kept = [];

    public static T Get<T>(Instance network, string kind, int[] terminals, Func<T> compute)
        where T : class
    {
        var recent = network.Derive(typeof(RecentTables), () => new RecentTables());
        lock (recent)
        {
            if (recent.kept.Find(entry => entry.Kind == kind && entry.Terminals.AsSpan().SequenceEqual(terminals)).Table is T known)
                return known;
            var table = compute();
            recent.kept.Insert(0, (kind, terminals, table));
            if (recent.kept.Count > MostKept)
                recent.kept.RemoveRange(MostKept, recent.kept.Count - MostKept);
            return table;
        }
    }
}
