using Coppice.Contracts;
using Coppice.Contracts.Http;
using Coppice.Formats.Json;
using Coppice.Persistence.Schema;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;

namespace Coppice.Scheduler.Dashboard.Charts;

/// <summary>How a job came to its cover.</summary>
internal static class JobCharts
{
    private const int MostMarks = 200;

    /// <summary>What the job minimises, and its lower bound, after each round; null for a job that had no rounds.</summary>
    public static Chart? OverTime(JobInfo job, Problem problem, IReadOnlyList<ProgressRow> rounds)
    {
        if (job is not { StartedAt: { } start, Summary: { Count: > 0 } last } || rounds.Count == 0)
            return null;
        var end = job.FinishedAt ?? DateTimeOffset.UtcNow;
        var measure = Measure.Of(problem);
        string name = measure.Name;
        var moments = Chart.Thin([.. rounds.Where(round => round.Count > 0)], MostMarks)
            .Append(new ProgressRow
            {
                At = end,
                Count = last.Count,
                MaxWeight = last.MaxWeight,
                TotalWeight = last.TotalWeight,
                LowerBound = last.LowerBound,
            })
            .Select(round => (
                Seconds: (round.At - start).TotalSeconds,
                Value: measure.Among(round.Count, round.MaxWeight, round.TotalWeight).GetValueOrDefault(),
                round.LowerBound))
            .ToList();
        List<Mark> Marks(bool floor) => moments.ConvertAll(at => new Mark(at.Seconds, floor ? at.LowerBound : at.Value,
            $"After {Show.Duration(at.Seconds)}\n{name}: {Show.Number(at.Value)}\nLower bound: {Show.Number(at.LowerBound)}"));
        return new Chart(
            $"{name} went from {Show.Number(moments[0].Value)} to {Show.Number(moments[^1].Value)}"
                + $"{(job.State == JobState.Running ? " so far" : "")}; the lower bound is {Show.Number(last.LowerBound)}.",
            Axis.Elapsed(moments[^1].Seconds),
            Axis.Around(moments.SelectMany(moment => new[] { moment.Value, moment.LowerBound }), measure.IsCount),
            [new(name, Chart.Tone(0), Stroke.Steps, Marks(floor: false)), new("Lower bound", Chart.Floor, Stroke.Steps, Marks(floor: true))]);
    }

    /// <summary>Path_Min_k's count at each k that it tried; null for other algorithms.</summary>
    public static Chart? ByK(Result result)
    {
        if (result.CountsByK.Count == 0)
            return null;
        string shape = result.Shape.Name();
        var best = result.CountsByK.MinBy(tried => tried.Count);
        Mark At((int K, int Count) tried) => new(tried.K, tried.Count, $"k = {Show.Number(tried.K)}\n{Words.Count(tried.Count, shape)}");
        List<Mark> marks = [.. Chart.Thin(result.CountsByK, MostMarks).Union([best]).OrderBy(tried => tried.K).Select(At)];
        return new Chart(
            $"The fewest {shape}s, {Show.Number(best.Count)}, come at k = {Show.Number(best.K)}.",
            Axis.Around(marks.Select(mark => mark.X), whole: true, steps: 6) with { Title = "k, the number of components" },
            Axis.Around(marks.Select(mark => mark.Y), whole: true),
            [
                new($"{Show.Capital(shape)}s", Chart.Tone(0), Stroke.Line, marks),
                new($"Fewest, at k = {Show.Number(best.K)}", Chart.Tone(2), Stroke.Dots, [At(best)]),
            ]);
    }
}
