using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>Picks the parts that are likeliest to be spared, and dissolves them: light ones, close to others, not tried too often.</summary>
internal sealed class PartEliminator<TLoad>(Annealer<TLoad> annealer)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>By site: how often its part has been dissolved.</summary>
    private readonly int[] drops = new int[annealer.SiteCount];

    private readonly List<int> members = [];

    /// <summary>Drops up to a number of parts. Returns how many: none of a part that no other can reach, nor the last.</summary>
    public int Drop(int count)
    {
        var arrangement = annealer.SolutionState;
        (double Score, int Site)[] scores = [.. Enumerable.Range(0, annealer.PartCount).Select(Score)];
        int dropped = 0;
        foreach (var (_, site) in scores.Where(each => double.IsFinite(each.Score)).Order().Take(Math.Min(count, annealer.PartCount - 1)))
        {
            foreach (int member in MembersOf(arrangement.PartOf(site)))
                drops[member]++;
            annealer.Dissolve(arrangement.PartOf(site));
            dropped++;
        }
        return dropped;
    }

    private List<int> MembersOf(int part)
    {
        members.Clear();
        annealer.SolutionState.AddSites(part, members);
        return members;
    }

    private (double Score, int Site) Score(int part)
    {
        var costs = annealer.CostEvaluator;
        var (gap, tries) = (double.PositiveInfinity, 0.0);
        foreach (int site in MembersOf(part))
        {
            tries += drops[site];
            foreach (int neighbour in annealer.Neighbours.Of(site))
            {
                if (annealer.SolutionState.PartOf(neighbour) == part)
                    continue;
                var link = annealer.TravelLoads.Link(site, neighbour);
                if (costs.Excess(costs[part] with { Ceiling = annealer.TravelLoads.HighestCeiling }, link) == 0)
                    gap = Math.Min(gap, costs.Cost(link));
            }
        }

        // Parts that share a depot can always try to share a trip from it.
        if (annealer.HasDepot)
            gap = Math.Min(gap, 1);
        return (costs.FillOf(part) + 2 * gap + 0.1 * (tries / members.Count + annealer.SplitMix64.Fraction()), members[0]);
    }
}
