using Coppice.Cli.Options;
using Coppice.Formats;
using Coppice.Formats.Json;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Cli.Local;

/// <summary><c>coppice verify</c></summary>
internal sealed class VerifyCommand : CoppiceCommand
{
    public VerifyCommand(Terminal terminal)
        : base(
            "verify",
            "Check a result against its input and the problem's options, and list each violation.",
            "coppice verify examples/wind-farm.csv cover.json --bound 12km",
            "coppice verify examples/wind-farm.csv crews.csv --parts 8 --shape tour --depot base")
    {
        var file = AddArgument<string>("FILE", InputOptions.FileHelp);
        var saved = AddArgument<string>("RESULT", "A result's JSON, or its CSV, which may have been edited and saved as CSV or xlsx.");
        var problemOptions = new ProblemOptions(this);
        problemOptions.HideSearch();
        AddText("--threads", "N", "Accepted, like the search options, so that the options of solve can be pasted.").Hidden = true;
        var inputOptions = new InputOptions(this);
        SetAction(parsed =>
        {
            var visit = problemOptions.ReadVisit(parsed, terminal);
            var problem = problemOptions.Read(parsed, visit);
            var instance = inputOptions.ReadInstance(parsed, terminal, parsed.GetRequiredValue(file), visit);
            var cover = Files.Read(
                terminal, parsed.GetRequiredValue(saved), (stream, name) => CoverReader.Read(stream, name, problem, instance));
            var violations = Verifier.Check(instance, problem, cover);
            var model = Model.Of(instance, problem);
            // A cover is not held to the limits that the file states and the problem leaves out.
            foreach (string warning in instance.Stated is { IsRouting: true } ? model.Warnings : [])
                terminal.Tell($"Warning: {warning}");
            string skipped = model.Skipped.Count == 0 ? "" : $" but for {Words.Figure(model.Skipped.Count)} that no part can serve";
            foreach (string violation in violations)
                terminal.Print(violation);
            terminal.Print(violations.Count > 0
                ? $"Not valid: {Words.Count(violations.Count, "violation")}."
                : $"Valid: {Words.Count(cover.Parts.Count, model.Shape.Name())}, every {model.Noun} in exactly one{skipped}, all within bounds.");
            return violations.Count > 0 ? ExitCode.Failure : ExitCode.Done;
        });
    }
}
