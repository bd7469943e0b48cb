using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Chains;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>
/// Chained Lin-Kernighan (Martin, Otto and Felten, 1991): kicks the routes with a change of four nearby links that no single chain can
/// undo, runs chains from the sites that this disturbs until none gains, and keeps or drops the whole. It suits long routes.
/// </summary>
internal sealed class KickAndChain<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const double Rounding = 1e-12;

    private readonly RewiredRoutes<TLoad> rewired;
    private readonly LinKernighan<TLoad> chains;

    /// <summary>The sites to start chains from, and by site whether it is among them.</summary>
    private readonly Queue<int> disturbed = [];
    private readonly bool[] isDisturbed;

    public KickAndChain(RouteSolution<TLoad> routes)
    {
        Wiring = new Rewiring<TLoad>(routes);
        rewired = new RewiredRoutes<TLoad>(routes, Wiring);
        chains = new LinKernighan<TLoad>(routes, Wiring, rewired);
        isDisturbed = new bool[routes.SiteCount];
    }

    public Rewiring<TLoad> Wiring { get; }

    /// <summary>A chain reverses stretches freely, and weighs far more links than a network could be searched for.</summary>
    public static bool Suits(RouteSolution<TLoad> routes) => routes is { IsDirected: false, Turns.Exist: false, Context.Travel.MayEstimate: false };

    /// <summary>How many steps chains have taken since this was last asked.</summary>
    public long TakeSteps()
    {
        (long steps, chains.Steps) = (chains.Steps, 0);
        return steps;
    }

    /// <summary>To be called whenever anything else has changed the routes.</summary>
    public void Read() => Wiring.ReadAll();

    /// <summary>Runs chains from a site with no kick, and returns what that added to the penalised cost.</summary>
    public double Descend(int site)
    {
        chains.Change = 0;
        Disturb(2 * Wiring.SlotOf(site));
        return Finish(0);
    }

    /// <summary>Keeps the outcome if it adds less than a threshold to the penalised cost, and returns what it added; else zero.</summary>
    public double Try(int site, double threshold, ref SplitMix64 random)
    {
        for (int tries = 0; tries < KickTries; tries++)
        {
            if (Kick(site, ref random))
            {
                DisturbSince(0);
                return Finish(threshold);
            }
            Wiring.UndoTo(0);
        }
        return 0;
    }

    /// <summary>The same with these links for a kick, which must replace all those that their ends have. It is kept only if it gains.</summary>
    public double Try(List<(int End, int Other)> links)
    {
        links.ForEach(link => Join(link.End, link.Other));
        chains.Change = rewired.Change();
        if (double.IsFinite(chains.Change))
            DisturbSince(0);
        return Finish(-Rounding);
    }

    /// <summary>A double bridge, which between two routes swaps two strings. It fails if it overloads a route past what chains could mend.</summary>
    private bool Kick(int site, ref SplitMix64 random)
    {
        Span<int> ends = stackalloc int[4];
        int steps = 1 + random.Below(LongestWalk);
        for (int index = 0; index < ends.Length; index++)
        {
            for (int step = 0; index > 0 && step < steps && chains.Candidates[site] is { Length: > 0 } near; step++)
                site = near[random.Below(near.Length)].Site;
            int slot = Wiring.SlotOf(site);
            ends[index] = 2 * slot + (Wiring.IsAnchor(2 * slot) || random.Below(2) == 0 ? 1 : -1);
            if (ends[..index].Contains(ends[index]))
                return false;
        }
        ends.Sort();

        // Two routes may run past each other in opposite directions.
        bool turns = Wiring.PartAt(ends[1]) != Wiring.PartAt(ends[2]) && random.Below(2) == 0;
        double travel = turns
            ? Exchange(ends[0], ends[3]) + Exchange(ends[1], ends[2])
            : Exchange(ends[0], ends[2] + 1) + Exchange(ends[1], ends[3] + 1);
        chains.Change = rewired.Change();
        return chains.Change <= MostKickPenalty * Math.Abs(travel);
    }

    /// <summary>Joins two ends, and their mates. Returns the travel that it adds.</summary>
    private double Exchange(int end, int other)
    {
        var (mate, otherMate, lost) = (Wiring.MateOf(end), Wiring.MateOf(other), Wiring.CostAt(end) + Wiring.CostAt(other));
        return Join(end, other) + Join(mate, otherMate) - lost;
    }

    private double Join(int end, int other)
    {
        Wiring.Join(end, other, Wiring.Cost(Wiring.StopAt(end), Wiring.StopAt(other)));
        return Wiring.CostAt(end);
    }

    private double Finish(double threshold)
    {
        bool isBack = false;
        while (disturbed.TryDequeue(out int site))
        {
            isDisturbed[site] = false;
            int before = Wiring.Changes, slot = Wiring.SlotOf(site);
            if (isBack || before > MostChanges || !(chains.Improve(2 * slot) || chains.Improve(2 * slot + 1)))
                continue;
            DisturbSince(before);

            // Most kicks are undone, and there is no more to find then than there was before.
            isBack = Math.Abs(chains.Change) < Rounding;
        }
        if (chains.Change < threshold && IsChanged() && double.IsFinite(rewired.Change()))
        {
            rewired.Commit();
            return chains.Change;
        }
        Wiring.UndoTo(0);
        return 0;
    }

    private bool IsChanged()
    {
        for (int change = 0; change < Wiring.Changes; change++)
        {
            if (!Wiring.IsAsRead(Wiring.ChangedEnd(change)))
                return true;
        }
        return false;
    }

    private void DisturbSince(int first)
    {
        for (int change = first; change < Wiring.Changes; change++)
            Disturb(Wiring.ChangedEnd(change));
    }

    private void Disturb(int end)
    {
        if (Wiring.IsAnchor(end) || isDisturbed[Wiring.StopAt(end)])
            return;
        isDisturbed[Wiring.StopAt(end)] = true;
        disturbed.Enqueue(Wiring.StopAt(end));
    }
}
