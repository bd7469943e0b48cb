using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Bounds.Walks;

/// <summary>
/// The ng-routes of Baldacci, Mingozzi and Roberti (2011). A walk may visit a site again, but not while it remembers it; and at each site
/// it forgets all but that site's few nearest. Every true route is such a walk. A state is a site with what is remembered there, as a
/// bit for each of its nearest.
/// </summary>
internal sealed class WalkStates
{
    public const int Forbidden = -1, MostMemories = 1 << Remembered;

    /// <summary>More rule out longer cycles, at nearly twice the work for each.</summary>
    private const int Remembered = 3;

    /// <summary>The search for prizes steps to so many nearest sites, and to any other that none is on the way to, up to the most.</summary>
    private const int NearestSteps = 8, MostSteps = 24;

    /// <summary>A site is on the way if going through it is at most this much longer.</summary>
    private const double Detour = 1.04;

    private readonly int[][] nearest;

    public WalkStates(WalkSites sites, CancellationToken stop)
    {
        All = [.. Enumerable.Range(0, sites.Count).Select(site =>
        {
            stop.ThrowIfCancellationRequested();
            return sites.JoinedTo(site);
        })];
        nearest = Array.ConvertAll(All, others => others[..Math.Min(Remembered, others.Length)]);
        Near = Candidates(sites);
        Memories = Array.ConvertAll(All, _ => new List<int> { 0 });
        var open = new Queue<(int Site, int Memory)>(Enumerable.Range(0, sites.Count).Select(site => (site, 0)));
        int[][] overlapping = [.. All.Select((others, site) => Array.FindAll(others, other => Overlap(site, other)))];
        while (open.TryDequeue(out var state))
        {
            foreach (int next in overlapping[state.Site])
            {
                if (After(state.Site, state.Memory, next) is not Forbidden and int memory && !Memories[next].Contains(memory))
                {
                    Memories[next].Add(memory);
                    open.Enqueue((next, memory));
                }
            }
        }
    }

    /// <summary>By site: every site that a step can join it to, nearest first.</summary>
    public int[][] All { get; }

    /// <summary>By site: the few of those that the best walks are likely to take.</summary>
    public int[][] Near { get; }

    /// <summary>By site: the memories that a walk can have there, the empty one first.</summary>
    public List<int>[] Memories { get; }

    /// <summary>False where a step between two sites is always allowed, and leaves nothing remembered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Overlap(int from, int to)
    {
        foreach (int site in nearest[from])
        {
            if (site == to || Bit(to, site) != 0)
                return true;
        }
        return Bit(to, from) != 0;
    }

    /// <summary>The memory after a step, or <see cref="Forbidden"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int After(int from, int memory, int to)
    {
        int after = Bit(to, from);
        for (int index = 0; index < nearest[from].Length; index++)
        {
            if ((memory >> index & 1) == 0)
                continue;
            if (nearest[from][index] == to)
                return Forbidden;
            after |= Bit(to, nearest[from][index]);
        }
        return after;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bit(int site, int other)
    {
        int[] near = nearest[site];
        for (int index = 0; index < near.Length; index++)
        {
            if (near[index] == other)
                return 1 << index;
        }
        return 0;
    }

    private int[][] Candidates(WalkSites sites)
    {
        var both = Array.ConvertAll(All, _ => new SortedSet<int>());
        for (int site = 0; site < All.Length; site++)
        {
            List<int> taken = [];
            foreach (int other in All[site])
            {
                if (taken.Count == MostSteps)
                    break;
                if (taken.Count >= NearestSteps && IsReached(taken, site, other))
                    continue;
                taken.Add(other);
                both[site].Add(other);
                both[other].Add(site);
            }
        }
        return Array.ConvertAll(both, others => others.ToArray());

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        bool IsReached(List<int> taken, int site, int other)
        {
            foreach (int via in taken)
            {
                if (sites.Length(site, via) + sites.Length(via, other) <= Detour * sites.Length(site, other))
                    return true;
            }
            return false;
        }
    }
}
