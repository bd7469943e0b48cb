using System.CommandLine;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Cli.Options;

/// <summary>The options that state a problem, added to a command in the order that its help shows them.</summary>
internal sealed class ProblemOptions(CoppiceCommand command)
{
    private readonly Option<string[]> bounds = command.AddRepeatable(
        "--bound", "[NAME=]VALUE", "The most that a part may weigh: 500, 25km, duration=8h, sites=25. Repeatable.");

    private readonly Option<string> shape = command.AddText("--shape", "tree|path|tour", "What a part is. Default: tree.");
    private readonly Option<bool> any = command.AddFlag("--any", "One of the bounds is enough for a part.");
    private readonly Option<string> fleet = command.AddText(
        "--fleet", "BOUNDxCOUNT,...", "A limited stock of parts: 900x2,500x10,300.");
    private readonly Option<string> parts = command.AddText("--parts", "K", "At most K parts, the heaviest as light as possible.");
    private readonly Option<string> weight = command.AddText(
        "--weight", "NAME", "The main weight, which a nameless bound, --fleet and --parts are on.");
    private readonly Option<string> depot = command.AddText(
        "--depot", "ID", "The site that every part contains, and where paths and tours start.");
    private readonly Option<string> speed = command.AddText("--speed", "V", "Adds the weight duration = distance / V: 50km/h, 30mph.");

    private readonly Option<string[]> service = command.AddRepeatable(
        "--service", "[NAME=]NUMBER|COLUMN", "Added to a weight at each of a part's own sites: duration=20min. Repeatable.");

    private readonly Option<string> algorithm = command.AddText(
        "--algorithm", "NAME", $"{Words.List(Solver.Algorithms, "or")}. Default: auto.");
    private readonly Option<string> timeLimit = command.AddText(
        "--time-limit", "TIME", "How long auto searches: 10s, 2min; 0 only constructs. Default: 5s.");
    private readonly Option<string> iterations = command.AddText(
        "--iterations", "N", "Search for N iterations (about 100,000 a second) in place of a time limit, so that a run repeats exactly.");
    private readonly Option<string> seed = command.AddText("--seed", "N", "The seed of the search.");
    private readonly Option<string> start = command.AddText(
        "--start", "RESULT", "An earlier result, JSON or CSV, to repair and improve.");

    /// <summary>Still accepts the options on how to solve, so that <c>verify</c> can be given what <c>solve</c> was.</summary>
    public void HideSearch() => algorithm.Hidden = timeLimit.Hidden = iterations.Hidden = seed.Hidden = start.Hidden = true;

    /// <summary>The problem, without its start.</summary>
    public Problem Read(ParseResult parsed) => new()
    {
        Shape = parsed.GetValue(shape) is { } name ? ProblemText.Shape(name) : Shape.Tree,
        Bounds = ProblemText.Bounds(parsed.GetValue(bounds) ?? []),
        Any = parsed.GetValue(any),
        Fleet = parsed.GetValue(fleet) is { } stock ? ProblemText.Fleet(stock) : [],
        Parts = parsed.GetValue(parts) is { } count ? (int)ProblemText.Whole(count, "parts", int.MaxValue) : null,
        Weight = parsed.GetValue(weight),
        Service = ProblemText.Services(parsed.GetValue(service) ?? []),
        Speed = parsed.GetValue(speed) is { } pace ? ProblemText.Amount(pace, "speed") : null,
        Depot = parsed.GetValue(depot),
        Algorithm = parsed.GetValue(algorithm) ?? Problem.DefaultAlgorithm,
        TimeLimit = parsed.GetValue(timeLimit) is { } time ? ProblemText.TimeLimit(time) : null,
        Iterations = parsed.GetValue(iterations) is { } asked ? ProblemText.Whole(asked, "iterations") : null,
        Seed = parsed.GetValue(seed) is { } number ? ProblemText.Whole(number, "seed") : null,
    };

    public Problem WithStart(ParseResult parsed, Terminal terminal, Problem problem, Instance? instance) =>
        parsed.GetValue(start) is { } path
        ? problem with { Start = Files.Read(terminal, path, (stream, name) => CoverReader.Read(stream, name, problem, instance)) }
        : problem;
}
