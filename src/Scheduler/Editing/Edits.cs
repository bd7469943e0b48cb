using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Persistence.Idempotency;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Downloads;
using Coppice.Solvers;
using Coppice.Solvers.Editing;
using Coppice.Solvers.Problems;

namespace Coppice.Scheduler.Editing;

/// <summary>Edits jobs' covers. A job never changes: a saved edit is a new job, which starts from the edited cover and names the old one.</summary>
internal sealed class Edits(JobResults results, Submissions submissions, RenderQueue queue)
{
    private const int MostMoves = 1000;

    /// <exception cref="InputException">A move cannot be made.</exception>
    public static CoverEditor Apply(JobInfo job, Result cover, Instance instance, IReadOnlyCollection<SiteMove> moves) => moves.Count > MostMoves
        ? throw Refusal.Invalid("moves", $"An edit has at most {Words.Count(MostMoves, "move")}; save it, and go on from there.")
        : new CoverEditor(Model.Of(instance, ProblemJson.Read(job.Problem)), cover, moves);

    /// <returns>The new job's id.</returns>
    public async Task<string> SaveAsync(JobInfo job, EditRequest edit, IdempotentRequest? idempotent, CancellationToken cancellation)
    {
        SiteMove[] moves = [.. edit.Moves?.Select(move => move?.Site is null
            ? throw Refusal.Invalid("moves", "Each move needs a 'site' and a 'part'.")
            : new SiteMove(move.Site, move.Part, move.Order)) ?? []];
        Problem problem;
        using (await queue.EnterAsync(job.Instance, cancellation))
        {
            var cover = await results.CoverAsync(job, cancellation);
            var locked = edit.Lock ?? [];
            problem = Apply(job, cover.Result, cover.Source, moves)
                .Save(ProblemJson.Read(job.Problem), edit.Search || locked.Count > 0, locked, job.Id);
        }
        return await submissions.SubmitAsync(
            new JobRequest(job.Instance, JsonElement.Parse(ProblemJson.Write(problem)), edit.Name ?? job.Name, job.Priority),
            idempotent, cancellation);
    }
}
