using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Chains;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>
/// Lin and Kernighan's move (1973), across any number of routes. A chain cuts a link, and holds one of its two ends still. Each step links
/// the other, loose end to a nearby site and cuts one of that site's links, which leaves a new loose end. It goes on while it has cut more
/// than it has added, and ends as soon as joining its two ends gives routes that cost less.
/// </summary>
internal sealed class LinKernighan<TLoad>(RouteSolution<TLoad> routes, Rewiring<TLoad> wiring, RewiredRoutes<TLoad> rewired)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>A gain below this is rounding.</summary>
    private const double Hair = 1e-11;

    /// <summary>In a stretch's label: whether the walk entered by an odd end, and whether it came from the end that is held still.</summary>
    private const int Backwards = 1, FromHeld = 2, LabelsPerWalk = 4;

    /// <summary>By the first slot of a stretch: the latest walk that passed it, with those two flags.</summary>
    private long[] labels = [];

    /// <summary>By end: whether the present chain has added its link, which it then may not cut.</summary>
    private bool[] added = [];
    private long walk;
    private int held, heldStop;

    /// <summary>What a step leaves beside the routes, if anything. The next step has to take that in.</summary>
    private enum Stray
    {
        None,

        /// <summary>A loop with no anchor, which holds the link that was added last.</summary>
        Loop,

        /// <summary>A piece with no anchor, from the held end to the loose one.</summary>
        Piece,
    }

    public (int Site, double Cost)[][] Candidates { get; } = ChainCandidates.Of(routes.Context);

    /// <summary>What the rewiring adds to the penalised cost. A chain has to lower it.</summary>
    public double Change { get; set; }

    /// <summary>How many steps have been taken.</summary>
    public long Steps { get; set; }

    /// <summary>Looks for a chain that begins by cutting the link at an end. If it finds none, the rewiring is as it was.</summary>
    public bool Improve(int end)
    {
        if (labels.Length != wiring.SlotCount)
            (labels, added) = (new long[wiring.SlotCount], new bool[2 * wiring.SlotCount]);
        int before = wiring.Changes;
        double gain = wiring.CostAt(end);
        held = wiring.MateOf(end);
        heldStop = wiring.StopAt(held);
        wiring.Cut(end);
        wiring.Cut(held);
        if (Extend(end, held, gain, 0, Stray.None))
            return true;
        wiring.UndoTo(before);
        return false;
    }

    /// <param name="former">The end that the loose one has just been cut from.</param>
    /// <param name="gain">The cost of the links that are cut, less that of those added.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Extend(int loose, int former, double gain, int depth, Stray stray)
    {
        Span<Step> steps = stackalloc Step[depth < Breadths.Length ? Breadths[depth] : 1];
        int count = Choose(loose, former, gain, depth, stray, steps), before = wiring.Changes;
        foreach (ref readonly var step in steps[..count])
        {
            Steps++;
            int freed = wiring.MateOf(step.End);
            wiring.Cut(freed);
            wiring.Join(loose, step.End, step.Cost);
            added[loose] = added[step.End] = true;
            bool isDone = (step.Leaves == Stray.None && Closes(freed, gain + step.Gain))
                || (depth + 1 < Deepest && !wiring.IsAnchor(freed) && Extend(freed, step.End, gain + step.Gain, depth + 1, step.Leaves));
            added[loose] = added[step.End] = false;
            if (isDone)
                return true;
            wiring.UndoTo(before);
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Closes(int loose, double gain)
    {
        double cost = wiring.Cost(wiring.StopAt(loose), heldStop);
        if (gain - cost < Hair)
            return false;
        int before = wiring.Changes;
        wiring.Join(loose, held, cost);
        if (rewired.Change() is var change && change < Change - Hair)
        {
            Change = change;
            return true;
        }
        wiring.UndoTo(before);
        return false;
    }

    /// <summary>Fills the span with the steps that gain most, best first, and returns how many there are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Choose(int loose, int former, double gain, int depth, Stray stray, Span<Step> best)
    {
        int count = 0, kept = wiring.MateOf(loose ^ 1) >> 1;
        bool isLabelled = false;
        foreach (var (site, cost) in Candidates[wiring.StopAt(loose)])
        {
            if (cost >= gain - Hair)
                break;
            int slot = wiring.SlotOf(site);
            if (slot == former >> 1 || slot == kept || wiring.IsAnchor(2 * slot))
                continue;
            long label = -1;
            for (int end = 2 * slot; end < 2 * slot + 2; end++)
            {
                double more = wiring.CostAt(end) - cost;
                if (end == held || added[end] || (count == best.Length && more <= best[count - 1].Gain))
                    continue;
                if (!isLabelled)
                    Label(loose, former, stray);
                isLabelled = true;
                label = label < 0 ? labels[wiring.FirstOfStretch(slot)] : label;
                if (Leaves(end, label, stray) is not { } leaves || (leaves != Stray.None && depth >= StrayDepth))
                    continue;
                int at = count == best.Length ? count - 1 : count++;
                for (; at > 0 && best[at - 1].Gain < more; at--)
                    best[at] = best[at - 1];
                best[at] = new Step(end, leaves, cost, more);
            }
        }
        return count;
    }

    /// <summary>What linking the loose end to another leaves, given that one's label; null if it leaves two strays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Stray? Leaves(int end, long label, Stray stray)
    {
        bool isOnWalk = label >= walk, facesBack = (end & 1) == (label & Backwards);
        if (stray != Stray.None)
            return isOnWalk == (stray == Stray.Loop) ? Stray.None : null;
        return !isOnWalk ? Stray.None : (label & FromHeld) != 0 ? (facesBack ? Stray.Piece : Stray.None) : facesBack ? Stray.None : Stray.Loop;
    }

    /// <summary>Walks along the stray; or, if there is none, from both ends of the chain to their anchors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Label(int loose, int former, Stray stray)
    {
        walk += LabelsPerWalk;
        Walk(stray == Stray.Loop ? wiring.MateOf(wiring.Exit(former)) : loose, walk);
        if (stray == Stray.None)
            Walk(held, walk | FromHeld);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Walk(int start, long label)
    {
        int entry = start;
        do
        {
            int exit = wiring.Exit(entry);
            labels[Math.Min(entry, exit) >> 1] = label + (entry & Backwards);
            entry = wiring.MateOf(exit);
        }
        while (entry >= 0 && entry != start);
    }

    /// <param name="End">What the loose end is linked to, at this cost.</param>
    /// <param name="Gain">The cost of the link that it loses, less that.</param>
    private readonly record struct Step(int End, Stray Leaves, double Cost, double Gain);
}
