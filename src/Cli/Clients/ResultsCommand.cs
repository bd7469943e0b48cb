using Coppice.Cli.Options;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice results</c></summary>
internal sealed class ResultsCommand : CoppiceCommand
{
    public ResultsCommand(Terminal terminal)
        : base(
            "results",
            "Fetch a job's result, or its best cover so far; or stream a batch's, a job a line.",
            "coppice results ID --out report.html",
            "coppice results ID --wait --json",
            "coppice results ID --out all.jsonl --out figures.csv")
    {
        var subject = AddArgument<string>("ID", "A job or a batch.");
        var wait = AddFlag("--wait", "Wait until it is over.");
        var part = AddText("--part", "N", "Only this part of a job's cover.");
        var outputOptions = new OutputOptions(this, "those of solve for a job, csv or jsonl for a batch");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            string id = parsed.GetRequiredValue(subject);
            ApiClient.RouteOf(id);
            var outputs = outputOptions.Read(parsed, Watcher.FormatsOf(batch: id.StartsWith('b')));
            long? number = parsed.GetValue(part) is { } text ? ProblemText.Whole(text, "part", int.MaxValue) : null;
            if (number is not null && !id.StartsWith('j'))
                throw new InputException("--part is for one job's cover.");
            using var client = serverOptions.Connect(parsed, terminal);
            return await new Watcher(client, terminal).DeliverAsync(id, parsed.GetValue(wait), outputs, usual: "csv", number);
        });
    }
}
