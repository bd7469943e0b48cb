using Coppice.Solvers.Bounds.Quick;

namespace Coppice.Solvers.Bounds.Walks;

/// <summary>Fits the search for prizes and their proof to an effort: how many sites to keep, how many steps to take, and how fine a grid.</summary>
internal static class PrizePlan
{
    /// <summary>About how long a block of cells at one site takes in a step of the ascent; and in the proof, for each step into it.</summary>
    private const double SecondsPerBlock = 3.5e-7, SecondsPerLongStep = 1e-9;

    /// <summary>The ascent's share of the effort. The proof has the rest.</summary>
    private const double AscentShare = 0.6;

    /// <summary>The most blocks at all the sites together, at about 200 bytes each.</summary>
    private const double MostBlocks = 400_000;

    /// <summary>Sites are left out until the ascent can take the first number of steps. Past the second it gains nothing.</summary>
    private const int WantedSteps = 25, MostSteps = 500;

    /// <summary>The most cells of the proof in one of the ascent. A step is rounded down by half a cell on average.</summary>
    private const double FinestProof = 8;

    /// <summary>The proof, and how many sites it has kept; or null if the effort is too small.</summary>
    /// <param name="parts">About how many parts a cover has.</param>
    public static (PrizeProof Proof, int Kept)? Prove(WalkSites all, QuickBounds quick, int parts, double effort, CancellationToken stop)
    {
        double ascent = AscentShare * effort / SecondsPerBlock;
        double affordable = Math.Min(Math.Min(MostBlocks / 2, 4.0 * all.Count * all.Count), ascent / WantedSteps);
        if (affordable < all.Count || Thinned(all, affordable, stop) is not { } sites)
            return null;

        // Shortcuts may have made the least step much shorter than it was meant to be.
        double spacing = sites.LeastUses().Min(), blocks = Blocks(sites, Enumerable.Range(0, sites.Count), spacing);
        if (!(spacing > 0 && blocks <= 2 * affordable && sites.Limit / spacing <= MostBlocks))
            return null;
        var states = new WalkStates(sites, stop);
        string name = $"prizes {sites.Count}";
        double[] prizes = quick.Memory.Recall(name, sites.Count) ?? PrizeAscent.Guess(sites, states);

        // A hair under its share of the least step, so that rounding down leaves that step a whole block.
        double cell = spacing / WalkTable.Block * (1 - 1e-12);
        int steps = (int)Math.Min(ascent / blocks, Math.Min(MostSteps, 10 + 2 * sites.Count));
        quick.Memory.Keep(name, prizes);
        PrizeAscent.Raise(sites, states, cell, prizes, parts, steps, quick.IsLate, stop);
        double proofSeconds = blocks * (SecondsPerBlock + SecondsPerLongStep * states.All.Average(others => others.Length));
        double finer = Math.Clamp(Math.Floor(Math.Min(MostBlocks / blocks, (1 - AscentShare) * effort / proofSeconds)), 1, FinestProof);
        finer = quick.IsLate() ? Math.Ceiling(finer / 2) : finer;
        return (new PrizeProof(sites, states, cell / finer, prizes, stop), sites.Count);
    }

    /// <summary>As many sites as leave no more than so many blocks; or null, where too few would be left to say anything.</summary>
    private static WalkSites? Thinned(WalkSites all, double mostBlocks, CancellationToken stop)
    {
        double[] least = [.. all.LeastUses().Order()];
        double spacing = Math.Max(Math.Max(least[0], least[least.Length / 2] / 4), all.Limit / mostBlocks);
        while (spacing > 0 && spacing <= all.Limit)
        {
            stop.ThrowIfCancellationRequested();
            var kept = all.Spaced(spacing);
            if (kept.Count < Math.Max(2, all.Count / 8))
                return null;
            double excess = Blocks(all, kept, spacing) / mostBlocks;
            if (excess <= 1)
                return kept.Count == all.Count ? all : all.Only(kept, stop);

            // A wider spacing leaves fewer blocks at each site, and in the plane at most its square fewer sites.
            spacing *= Math.Max(1.04, Math.Cbrt(excess));
        }
        return null;
    }

    private static double Blocks(WalkSites sites, IEnumerable<int> kept, double spacing) =>
        (sites.IsReversible ? 1 : 2) * kept.Sum(site => 2 + Math.Max(0, sites.Slack(site)) / spacing);
}
