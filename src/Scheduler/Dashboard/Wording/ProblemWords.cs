using Coppice.Formats.Json;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Scheduler.Dashboard.Wording;

/// <summary>A problem in words.</summary>
internal static class ProblemWords
{
    private const int MostDepots = 3;

    /// <summary>The options whose label is not their key with a capital.</summary>
    private static readonly Dictionary<string, string> Labels = new()
    {
        ["any"] = "One bound is enough",
        ["parts"] = "Most parts",
        ["weight"] = "Main weight",
        ["perDepot"] = "Most parts per depot",
        ["skipUnreachable"] = "Skip sites out of reach",
        ["noCrossing"] = "No crossings",
        ["timeLimitSeconds"] = "Time limit",
    };

    /// <summary>Whether it sets no limit and no depot. Such a problem is accepted only for a file that states its own.</summary>
    public static bool IsStated(Problem problem) =>
        problem is { Bounds.Count: 0, Capacities.Count: 0, Fleet.Count: 0, Parts: null, PerDepot: null, AllDepots.Count: 0 };

    public static Shape ShapeOf(Problem problem) => IsStated(problem) && problem.Shape == Shape.Tree ? Shape.Tour : problem.Shape;

    public static string Label(ProblemOption option) => Labels.GetValueOrDefault(option.Key) ?? Show.Capital(option.Key);

    /// <summary>"Tours from base within 40 km and 25 sites", with whatever else tells the jobs of a sweep apart.</summary>
    public static string Line(Problem problem)
    {
        string shape = ShapeOf(problem).Name();
        var depots = problem.AllDepots;
        string?[] question =
        [
            problem.Parts is { } parts ? $"At most {Words.Count(parts, shape)}" : $"{Show.Capital(shape)}s",
            IsStated(problem) ? "as the file states" : null,
            depots.Count == 0 ? null : $"from {(depots.Count > MostDepots ? Words.Count(depots.Count, "depot") : Words.List(depots, "or"))}",
            Limits(problem) is { Length: > 0 } limits ? $"within {limits}" : null,
            problem.Fleet.Count == 0 ? null : $"in a fleet of {Words.Number(problem.Fleet.Sum(entry => (double)entry.Count))}",
        ];
        string?[] line =
        [
            string.Join(' ', question.OfType<string>()),
            problem.Minimise switch { Objective.Total => "least total", Objective.Heaviest => "even loads", Objective.Count => "fewest", _ => null },
            problem.Directed ? "directed" : null,
            problem.Algorithm == Problem.DefaultAlgorithm ? null : problem.Algorithm,
            problem.Seed is null ? null : $"seed {problem.Seed}",
        ];
        return string.Join(" · ", line.OfType<string>());
    }

    /// <summary>Every option that is set.</summary>
    public static IEnumerable<(string Label, string Text)> Facts(Problem problem) =>
        ProblemOptionList.All.Select(option => (Label(option), Text: Text(option, problem))).Where(fact => fact.Text.Length > 0);

    /// <summary>Its bounds and its capacities.</summary>
    public static string Limits(Problem problem) =>
        string.Join(problem.Any ? ", and " : " and ", new[] { Bounds(problem), Capacities(problem) }.Where(words => words.Length > 0));

    /// <summary>An option's value as it is typed, unless it has better words. Empty where there is nothing to say.</summary>
    private static string Text(ProblemOption option, Problem problem) => option.Key switch
    {
        "shape" => problem.Shape.Name(),
        "bounds" => Bounds(problem),
        "capacities" => Capacities(problem),
        "fleet" => Words.List(problem.Fleet.Select(entry => $"{entry.Count} × {Amount(entry.Bound)}")),
        "speed" when problem.Speed is { } speed => Amount(speed),
        "algorithm" => problem.Algorithm + (problem.Start is null ? "" : ", from an earlier cover"),
        "lock" when problem.Lock.Count > 0 => $"{problem.Lock.Count} of the earlier cover's {Words.Count(problem.Start?.Parts.Count ?? 0, "part")}",
        "timeLimitSeconds" when problem.TimeLimit is { } limit => Show.Duration(limit.TotalSeconds),
        "iterations" when problem.Iterations is { } iterations => Show.Number(iterations),
        _ => Words.List(option.Show(problem).Select(text => option.Arity == Arity.Flag ? "yes" : text)),
    };

    private static string Bounds(Problem problem) => Words.List(problem.Bounds.Select(bound => bound.Key switch
    {
        Problem.Sites => Words.Count((long)bound.Value.Value, "site"),
        Problem.MainWeight or "distance" => Amount(bound.Value),
        _ => $"{bound.Key} {Amount(bound.Value)}",
    }), problem.Any ? "or" : "and");

    private static string Capacities(Problem problem) => Words.List(problem.Capacities.Select(
        limit => $"{(limit.Key.Length == 0 ? Problem.DefaultCapacity : limit.Key)} {Amount(limit.Value)}"));

    private static string Amount(Quantity quantity) => Words.Amount(quantity.Value, quantity.Unit);
}
