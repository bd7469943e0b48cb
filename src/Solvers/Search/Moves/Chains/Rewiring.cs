using System.Numerics;
using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>
/// The links of undirected routes, which can be cut and joined anew in constant time while the routes themselves stay as they are.
/// The routes lie one after another in a row of slots. Slot s has two ends: 2s faces the stop before, and 2s + 1 the stop after. A link
/// makes two ends mates. Nothing is ever reversed: a walk jumps over each stretch of slots whose links are still the routes' own.
/// </summary>
internal sealed class Rewiring<TLoad>(RouteSolution<TLoad> routes)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>The mate of an end whose link is cut, and of the outer end of a route's first or last stop.</summary>
    public const int Loose = -1, Outer = -2;

    private readonly int[] slotsOfSites = new int[routes.SiteCount];
    private (int Part, int Stop)[] slots = [];
    private Link[] links = [];

    /// <summary>By part: the slot of its first stop.</summary>
    private int[] heads = [];

    /// <summary>Bit s is set unless slot s is linked to the next as in its route.</summary>
    private ulong[] breaks = [];

    private (int End, Link Link)[] log = new (int, Link)[256];

    /// <summary>How many changes there have been since the routes were read. <see cref="UndoTo"/> goes back to such a number.</summary>
    public int Changes { get; private set; }

    public int SlotCount => slots.Length;

    public int SlotOf(int site) => slotsOfSites[site];

    public int StopAt(int end) => slots[end >> 1].Stop;

    public int PartAt(int end) => slots[end >> 1].Part;

    public int HeadOf(int part) => heads[part];

    public int MateOf(int end) => links[end].Mate;

    /// <summary>The cost of the travel along an end's link.</summary>
    public double CostAt(int end) => links[end].Cost;

    /// <summary>The end that a change was made to.</summary>
    public int ChangedEnd(int change) => log[change].End;

    /// <summary>Whether an end has the mate that it has in its route.</summary>
    public bool IsAsRead(int end) => links[end].Mate == OwnMate(end);

    public bool IsAnchor(int end) => links[end & ~1].Mate == Outer || links[end | 1].Mate == Outer;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(int stop, int other) => (stop | other) < 0 ? 0 : routes.Costs.Cost(routes.Context.Travel.Link(stop, other));

    public void ReadAll()
    {
        int count = 0;
        heads = new int[routes.PartCount + 1];
        for (int part = 0; part < routes.PartCount; part++)
            count += routes[part].Last + 1;
        if (count != slots.Length)
            (slots, links, breaks) = (new (int, int)[count], new Link[2 * count], new ulong[count / 64 + 1]);
        Read(0, routes.PartCount - 1);
    }

    /// <summary>Reads a range of the routes again, once all changes are undone. Together they must have as many stops as before.</summary>
    public void Read(int first, int last)
    {
        for (int part = first; part <= last; part++)
        {
            int head = heads[part], tail = head + routes[part].Last;
            ReadLinks(part, 0, routes[part].Last);
            slots[tail] = (part, routes[part].End);
            links[2 * head] = links[2 * tail + 1] = new Link(Outer, 0);
            breaks[tail >> 6] |= 1UL << tail;
            heads[part + 1] = tail + 1;
        }
    }

    /// <summary>Reads the links between two positions of a route again, once all changes are undone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadLinks(int part, int from, int to)
    {
        var (route, costs, places) = (routes[part], routes.Costs, slotsOfSites);
        bool hasHalves = routes.Context.Travel.SitesHaveLoads;
        for (int at = from, slot = heads[part] + from; at < to; at++, slot++)
        {
            int stop = route.Stops[at];
            double cost = hasHalves ? Cost(stop, route.Stops[at + 1]) : costs.Cost(route.LinkAfter(at));
            slots[slot] = (part, stop);
            links[2 * slot + 1] = new Link(2 * slot + 2, cost);
            links[2 * slot + 2] = new Link(2 * slot + 1, cost);
            breaks[slot >> 6] &= ~(1UL << slot);
            if ((uint)stop < (uint)places.Length)
                places[stop] = slot;
        }
    }

    /// <summary>Makes two ends mates. Their former mates must be joined or cut too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int end, int other, double cost)
    {
        Change(end, new Link(other, cost));
        Change(other, new Link(end, cost));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cut(int end) => Change(end, new Link(Loose, 0));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void UndoTo(int changes)
    {
        for (int change = Changes - 1; change >= changes; change--)
            Set(log[change].End, log[change].Link);
        Changes = changes;
    }

    /// <summary>The end by which a walk leaves the stretch that it enters by this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Exit(int entry)
    {
        int slot = entry >> 1;
        if ((entry & 1) != 0)
            return 2 * FirstOfStretch(slot);
        int word = slot >> 6;
        ulong bits = breaks[word] & (ulong.MaxValue << slot);
        while (bits == 0)
            bits = breaks[++word];
        return 2 * ((word << 6) + BitOperations.TrailingZeroCount(bits)) + 1;
    }

    /// <summary>The lowest slot of a slot's stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstOfStretch(int slot)
    {
        int word = slot >> 6;
        ulong bits = breaks[word] & ~(ulong.MaxValue << slot);
        while (bits == 0 && word > 0)
            bits = breaks[--word];
        return (word << 6) + 64 - BitOperations.LeadingZeroCount(bits);
    }

    private static int OwnMate(int end) => ((end - 1) ^ 1) + 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Change(int end, Link link)
    {
        if (Changes == log.Length)
            Array.Resize(ref log, 2 * Changes);
        log[Changes++] = (end, links[end]);
        Set(end, link);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int end, Link link)
    {
        links[end] = link;
        int slot = (end - 1) >> 1;
        ref ulong word = ref breaks[slot >> 6];
        word = (word & ~(1UL << slot)) | ((link.Mate != OwnMate(end) ? 1UL : 0) << slot);
    }

    private readonly record struct Link(int Mate, double Cost);
}
