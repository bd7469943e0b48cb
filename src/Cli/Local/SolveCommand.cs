using System.CommandLine;
using System.Diagnostics;
using System.Globalization;
using Coppice.Cli.Options;
using Coppice.Formats;
using Coppice.Formats.Json;
using Coppice.Formats.Problems;
using Coppice.Formats.Writing;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Cli.Local;

/// <summary><c>coppice solve</c></summary>
internal sealed class SolveCommand : CoppiceCommand
{
    private readonly Terminal terminal;
    private readonly Argument<string> file;
    private readonly ProblemOptions problemOptions;
    private readonly Option<string> threads;
    private readonly OutputOptions outputOptions;
    private readonly InputOptions inputOptions;

    public SolveCommand(Terminal terminal)
        : base(
            "solve",
            "Solve a file in this process. Ctrl-C ends a search with its best cover so far.",
            "coppice solve examples/wind-farm.csv --bound 12km --out report.html --out cover.json",
            "coppice solve examples/wind-farm.csv --parts 8 --shape tour --depot base --out crews.csv",
            "coppice solve examples/wind-farm.csv --shape tour --depot base --speed 50km/h --service duration=20min "
            + "--bound duration=8h --bound sites=25",
            "coppice solve examples/deliveries.csv --shape tour --depot north --depot south --capacity 40 --minimise total",
            "coppice solve examples/town-stops.csv --roads examples/town.osm --shape tour --depot yard --bound duration=1h --out rounds.gpx",
            "coppice solve examples/roads.csv --fleet 12x1,8x4 --nodes examples/junctions.csv --json")
    {
        this.terminal = terminal;
        file = AddArgument<string>("FILE", InputOptions.FileHelp);
        problemOptions = new ProblemOptions(this);
        threads = AddText("--threads", "N", "Default: one for each core.");
        outputOptions = new OutputOptions(this, Words.List(ResultWriter.Formats, "or"));
        inputOptions = new InputOptions(this);
        SetAction(RunAsync);
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(file), title = Path.GetFileName(Files.NameOf(path));
        var visit = problemOptions.ReadVisit(parsed, terminal);
        var problem = problemOptions.Read(parsed, visit);
        int? threadCount = parsed.GetValue(threads) is { } text ? (int)ProblemText.Whole(text, "threads", short.MaxValue) : null;
        string?[] inputs = [path, inputOptions.NodesPath(parsed), inputOptions.RoadsPath(parsed), problemOptions.VisitPath(parsed)];
        var outputs = outputOptions.Read(parsed, ResultWriter.Formats, [.. inputs.OfType<string>()]);
        var instance = inputOptions.ReadInstance(parsed, terminal, path, visit);
        problem = problemOptions.WithStart(parsed, terminal, problem, instance);
        foreach (string format in outputs.Saved.Select(saved => saved.Format).Append(outputs.Printed ?? "txt"))
            OutputFormat.Named(format).Check(Degrees.Settle(instance, problem));

        using var interruption = new Interruption();
        var result = Solve(instance, problem, threadCount, interruption.Token);
        ResultWriter.Write(terminal.Output, result, instance, outputs.Printed ?? "txt", title);
        foreach (var (target, format) in outputs.Saved)
        {
            await Files.WriteAsync(target, stream =>
            {
                ResultWriter.Write(stream, result, instance, format, title);
                return Task.CompletedTask;
            });
        }

        // The summary shows these itself.
        if (outputs.Printed is not (null or "txt"))
        {
            foreach (string warning in outputs.Printed == "json" ? [] : result.Warnings)
                terminal.Tell($"Warning: {warning}");
            if (result.Skipped.Count > 0)
                terminal.Tell($"Warning: Skipped {Words.Count(result.Skipped.Count, problem.CoverEdges ? "edge" : "site")} that no part can serve.");
            if (!result.HasCover)
                terminal.Tell($"coppice: {new Solved(result, instance, title).Headline}. {result.Reason}");
        }
        return result.HasCover ? ExitCode.Done : ExitCode.NoCover;
    }

    private Result Solve(Instance instance, Problem problem, int? threadCount, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        try
        {
            if (!terminal.IsLive)
                return Solver.Solve(instance, problem, threadCount, null, stop);
            terminal.ShowProgress($"Solving {Words.Count(instance.SiteCount, "site")}");
            var objective = Model.Of(instance, problem with { SkipUnreachable = false }).Objective;
            return Solver.Solve(instance, problem, threadCount, progress => Show(progress, objective), stop);
        }
        catch (OperationCanceledException error)
        {
            throw new FailureException("Interrupted before there was a cover.", error);
        }
        finally
        {
            terminal.EndProgress();
        }

        void Show(Progress progress, Objective objective)
        {
            string heaviest = objective == Objective.Heaviest ? $"heaviest {Words.Figure(progress.MaxWeight)}, " : "";
            terminal.ShowProgress(string.Create(
                CultureInfo.InvariantCulture,
                $"{Stopwatch.GetElapsedTime(started).TotalSeconds,5:0.0} s  {Words.Count(progress.Count, "part")}, {heaviest}"
                    + $"total {Words.Figure(progress.TotalWeight)}, lower bound {Words.Figure(progress.LowerBound)} on the {objective.Name()}"
                    + $"  (Ctrl-C keeps this)"));
        }
    }
}
