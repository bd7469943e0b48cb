using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Scheduler.Batches;

/// <summary>Turns a sweep into the jobs that it stands for.</summary>
internal static class SweepExpansion
{
    private const string AllAlgorithms = "all";

    /// <summary>Whether it asks for every algorithm that suits. Its jobs for the others are then left out, and not refused.</summary>
    public static bool TriesAllAlgorithms(Sweep? sweep) => sweep?.Algorithms is [AllAlgorithms];

    /// <param name="mostBytes">The most that the jobs' problems may come to, as they would if they were listed.</param>
    /// <exception cref="Refusal">A list is empty or malformed, or the jobs are too many.</exception>
    public static List<RequestedJob> Expand(Sweep sweep, long mostBytes)
    {
        if (TriesAllAlgorithms(sweep))
            sweep = sweep with { Algorithms = Solver.Algorithms };
        else if (sweep.Algorithms?.Contains(AllAlgorithms) == true)
            throw Refusal.Invalid("algorithms", $"'{AllAlgorithms}' stands for every algorithm that suits, so sweep.algorithms may list no other.");
        double count = Length(sweep.Instances ?? [], "instances") * Length(sweep.Bounds, "bounds") * Length(sweep.Capacities, "capacities")
            * Length(sweep.Parts, "parts") * Length(sweep.Algorithms, "algorithms") * Length(sweep.Seeds, "seeds");
        if (count > Api.MaxBatchJobs)
            throw Refusal.TooLarge(
                $"The sweep has {Words.Number(count)} jobs, and a batch may have up to {Words.Count(Api.MaxBatchJobs, "job")}.");

        var common = sweep.Problem is { } json ? Read("sweep.problem", () => ProblemJson.Read(json)) : new Problem();
        var bounds = sweep.Bounds?.Select((value, index) => Read($"sweep.bounds[{index}]", () => BoundsOf(value)).Bounds).ToList();
        var capacities = sweep.Capacities?
            .Select((value, index) => Read($"sweep.capacities[{index}]", () => CapacitiesOf(value, common)).Capacities).ToList();
        var problems = Vary([common], bounds, (problem, given) => problem with { Bounds = Overlay(problem.Bounds, given) });
        problems = Vary(problems, capacities, (problem, given) => problem with { Capacities = Overlay(problem.Capacities, given) });
        problems = Vary(problems, sweep.Parts, (problem, parts) => problem with { Parts = parts });
        problems = Vary(problems, sweep.Algorithms, (problem, algorithm) => problem with { Algorithm = algorithm ?? "" });
        problems = Vary(problems, sweep.Seeds, (problem, seed) => problem with { Seed = seed });

        List<string> texts = [];
        long bytes = 0;
        foreach (var problem in problems)
        {
            texts.Add(ProblemJson.Write(problem));
            if ((bytes += (long)texts[^1].Length * sweep.Instances!.Count) > mostBytes)
                throw Refusal.TooLarge($"Written out, the sweep's problems would pass the limit of {mostBytes >> 20} MB on a request.");
        }
        return [.. sweep.Instances!.SelectMany(instance => texts.Select(text => new RequestedJob(instance, text, null)))];
    }

    private static double Length<T>(IReadOnlyList<T>? values, string name) =>
        values is { Count: 0 } ? throw Refusal.Invalid(name, $"sweep.{name} is empty, so the sweep has no jobs.") : values?.Count ?? 1;

    private static IEnumerable<Problem> Vary<T>(
        IEnumerable<Problem> problems, IReadOnlyList<T>? values, Func<Problem, T, Problem> with) =>
        values is null ? problems : problems.SelectMany(problem => values.Select(value => with(problem, value)));

    /// <summary>A problem with only the bounds of one entry of a sweep's list.</summary>
    public static Problem BoundsOf(JsonElement value) =>
        ProblemJson.Read($$"""{"bounds": {{RequestedJob.Of(null, value, null).Problem}} }""");

    /// <summary>A problem with only the capacities of one entry of a sweep's list.</summary>
    public static Problem CapacitiesOf(JsonElement value, Problem common)
    {
        const string option = "capacities";
        string usual = common.Capacities.Count == 1 ? common.Capacities.Keys.First() : Problem.DefaultCapacity;
        OrderedDictionary<string, Quantity> limits = [];
        foreach (var (column, limit) in JsonValues.ByName(value, option, text => ProblemText.Amount(text, option)))
            ProblemText.AddOnce(limits, column.Length == 0 ? usual : column, limit, option);
        return new Problem { Capacities = limits };
    }

    private static OrderedDictionary<string, Quantity> Overlay(
        IReadOnlyDictionary<string, Quantity> own, IReadOnlyDictionary<string, Quantity> given) =>
        new(own.Where(limit => !given.ContainsKey(limit.Key)).Concat(given));

    private static Problem Read(string place, Func<Problem> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw Refusal.Invalid(error.Option ?? "problem", $"{place}: {error.Message}");
        }
        catch (InvalidOperationException)
        {
            throw Refusal.Invalid("sweep", $"{place} holds text that is not valid Unicode.");
        }
    }
}
