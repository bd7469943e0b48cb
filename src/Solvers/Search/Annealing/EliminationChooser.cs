using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>Picks the parts that are likeliest to be spared, and eliminates them: light ones, close to others, not tried too often.</summary>
internal sealed class EliminationChooser<TLoad>(Annealer<TLoad> annealer)
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>In a part's score, against its fill: the cost of the link to the nearest other part, and each earlier try.</summary>
    private const double GapWeight = 2, TryWeight = 0.1;

    private readonly SolutionState<TLoad> solution = annealer.Solution;

    /// <summary>By site: how often its part has been eliminated.</summary>
    private readonly int[] tries = new int[annealer.SiteCount];
    private readonly List<int> members = [];

    /// <summary>Eliminates up to a number of parts, and returns how many: never one that no other can reach, nor the last.</summary>
    public int Eliminate(int count)
    {
        (double Score, int Site)[] scores = [.. Enumerable.Range(0, solution.PartCount).Select(Score)];
        int eliminated = 0;
        foreach (var (_, site) in scores.Where(each => double.IsFinite(each.Score)).Order().Take(Math.Min(count, solution.PartCount - 1)))
        {
            foreach (int member in MembersOf(solution.PartOf(site)))
                tries[member]++;
            annealer.Restructuring.Eliminate(solution.PartOf(site));
            eliminated++;
        }
        return eliminated;
    }

    private List<int> MembersOf(int part)
    {
        members.Clear();
        solution.AddSites(part, members);
        return members;
    }

    /// <summary>The lower the likelier. Parts are renumbered as others go, so each is known by one of its sites.</summary>
    private (double Score, int Site) Score(int part)
    {
        var (context, costs) = (annealer.Context, annealer.Costs);

        // Parts from a depot can always try to share a trip from it.
        double gap = context.Model.HasDepot ? 1 : double.PositiveInfinity, tried = 0;
        foreach (int site in MembersOf(part))
        {
            tried += tries[site];
            foreach (int neighbour in context.Neighbours.Of(site))
            {
                if (solution.PartOf(neighbour) == part)
                    continue;
                var link = context.Travel.Link(site, neighbour);
                if (costs.Excess(costs[part] with { Ceiling = context.Travel.HighestCeiling }, link) == 0)
                    gap = Math.Min(gap, costs.Cost(link));
            }
        }
        return (costs.FillOf(part) + GapWeight * gap + TryWeight * (tried / members.Count + annealer.Random.Fraction()), members[0]);
    }
}
