using Coppice.Formats.Json;
using Coppice.Solvers;

namespace Coppice.Scheduler.Dashboard.Wording;

/// <summary>A problem in words.</summary>
internal static class ProblemWords
{
    /// <summary>"Tours from base within 40 km and 25 sites", with whatever else tells the jobs of a sweep apart.</summary>
    public static string Line(Problem problem)
    {
        string shape = problem.Shape.Name();
        string?[] question =
        [
            problem.Parts is { } parts ? $"At most {Words.Count(parts, shape)}" : $"{Show.Capital(shape)}s",
            problem.Depot is null ? null : $"from {problem.Depot}",
            problem.Bounds.Count == 0 ? null : $"within {Bounds(problem)}",
            problem.Fleet.Count == 0 ? null : $"in a fleet of {Words.Number(problem.Fleet.Sum(entry => (double)entry.Count))}",
        ];
        string?[] line =
        [
            string.Join(' ', question.OfType<string>()),
            problem.Algorithm == Problem.DefaultAlgorithm ? null : problem.Algorithm,
            problem.Seed is null ? null : $"seed {problem.Seed}",
        ];
        return string.Join(" · ", line.OfType<string>());
    }

    /// <summary>Every option that is set.</summary>
    public static IEnumerable<(string Label, string Text)> Facts(Problem problem) => new (string Label, string? Text)[]
    {
        ("Shape", problem.Shape.Name()),
        ("Bounds", Bounds(problem)),
        ("Fleet", Words.List(problem.Fleet.Select(entry => $"{entry.Count} × {Amount(entry.Bound)}"))),
        ("Most parts", problem.Parts is { } parts ? Show.Number(parts) : null),
        ("Main weight", problem.Weight),
        ("Depot", problem.Depot),
        ("Service", Words.List(Services(problem))),
        ("Speed", problem.Speed is { } speed ? Amount(speed) : null),
        ("Algorithm", problem.Algorithm + (problem.Start is null ? "" : ", from an earlier cover")),
        ("Time limit", problem.TimeLimit is { } limit ? Show.Duration(limit.TotalSeconds) : null),
        ("Iterations", problem.Iterations is { } iterations ? Show.Number(iterations) : null),
        ("Seed", $"{problem.Seed}"),
    }.Where(fact => !string.IsNullOrEmpty(fact.Text)).Select(fact => (fact.Label, fact.Text!));

    public static string Bounds(Problem problem) => Words.List(problem.Bounds.Select(bound => bound.Key switch
    {
        Problem.Sites => Words.Count((long)bound.Value.Value, "site"),
        Problem.MainWeight or "distance" => Amount(bound.Value),
        _ => $"{bound.Key} {Amount(bound.Value)}",
    }), problem.Any ? "or" : "and");

    /// <summary>Each as it is typed: <c>[NAME=]NUMBER|COLUMN</c>.</summary>
    public static IEnumerable<string> Services(Problem problem) => problem.Service.Select(service =>
        (service.Key == Problem.MainWeight ? "" : $"{service.Key}=") + (service.Value.Amount?.ToString() ?? service.Value.Column));

    private static string Amount(Quantity quantity) => Words.Amount(quantity.Value, quantity.Unit);
}
