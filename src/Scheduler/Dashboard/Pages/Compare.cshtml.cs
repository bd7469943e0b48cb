using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Formats.Writing;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Downloads;
using Microsoft.AspNetCore.Mvc.RazorPages;

namespace Coppice.Scheduler.Dashboard.Pages;

/// <summary>Two jobs' covers side by side.</summary>
internal sealed class CompareModel(JobQueries jobs, JobResults results) : PageModel
{
    private const int MostOffered = 30;

    public string? Before { get; private set; }

    public string? After { get; private set; }

    /// <summary>The latest jobs, to choose from.</summary>
    public IReadOnlyList<JobInfo> Offered { get; private set; } = [];

    public string? Error { get; private set; }

    /// <summary>Both jobs, or none.</summary>
    public List<(JobInfo Job, Solved Cover)> Sides { get; } = [];

    public List<MovedSite> Moved { get; private set; } = [];

    /// <summary>Each figure that both covers have, with its unit.</summary>
    public IEnumerable<(string Label, double Before, double After, string Unit)> Figures()
    {
        var (first, second) = (Sides[0].Cover, Sides[1].Cover);
        yield return ("Parts", first.Result.Count, second.Result.Count, "");
        yield return ("Sites covered", Covered(first), Covered(second), "");
        foreach (string weight in first.Weights.Intersect(second.Weights).Where(weight => first.UnitOf(weight) == second.UnitOf(weight)))
        {
            yield return ($"Total {weight}", Loads(first, weight).Sum(), Loads(second, weight).Sum(), first.UnitOf(weight));
            yield return ($"Most {weight} in a part", Loads(first, weight).Max(), Loads(second, weight).Max(), first.UnitOf(weight));
        }

        static int Covered(Solved cover) => cover.Result.Parts.Sum(part => part.Sites.Length);

        static IEnumerable<double> Loads(Solved cover, string weight) => cover.Result.Parts.Select(part => part.Weights[weight]);
    }

    public async Task OnGetAsync(string? before, string? after, CancellationToken cancellation)
    {
        (Before, After) = (before?.Trim(), after?.Trim());
        Offered = (await jobs.ListAsync(batch: null, JobState.Succeeded, cursor: null, MostOffered, cancellation)).Items;
        if (string.IsNullOrEmpty(Before) || string.IsNullOrEmpty(After))
            return;
        try
        {
            foreach (string id in (string[])[Before, After])
            {
                var job = await jobs.GetAsync(id, cancellation);
                Sides.Add((job, await results.CoverAsync(job, cancellation)));
            }
            Moved = CoverDifference.Between(Sides[0].Cover, Sides[1].Cover);
        }
        catch (Refusal refusal)
        {
            Sides.Clear();
            Error = refusal.Message;
        }
    }
}
