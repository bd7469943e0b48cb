using System.Text.Json;
using Coppice.Cli.Options;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice edit</c></summary>
internal sealed class EditCommand : CoppiceCommand
{
    public EditCommand(Terminal terminal)
        : base(
            "edit",
            "Move sites or lock parts of a job's cover, as a new job. Prints its id.",
            "coppice edit ID --move S07=2 --move S12=2:1 --wait",
            "coppice edit ID --lock 1,3 --out rounds.gpx")
    {
        var subject = AddArgument<string>("ID", "A job that has a cover.");
        var moves = AddRepeatable("--move", "SITE=PART[:ORDER]", "Give a site to a part; one more than the last is a new part. Repeatable.");
        var locked = AddText("--lock", "N,...", "Keep these parts as they are after the moves, and search the rest again.");
        var search = AddFlag("--search", "Search again after the moves. Without it or --lock, the cover is kept as edited, and must be valid.");
        var name = AddText("--name", "TEXT", "A label for the new job. Default: that of the old.");
        var wait = AddFlag("--wait", "Wait for the result, and exit as solve would. --out and --format imply it.");
        var outputOptions = new OutputOptions(this, "those of solve");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            string job = parsed.GetRequiredValue(subject);
            string route = job.StartsWith('j')
                ? ApiClient.RouteOf(job)
                : throw new InputException($"Only a job has a cover to edit, and {job} is none.");
            var outputs = outputOptions.Read(parsed, Watcher.FormatsOf(batch: false));
            byte[] body = JsonSerializer.SerializeToUtf8Bytes(
                new EditRequest
                {
                    Moves = [.. (parsed.GetValue(moves) ?? []).Select(ProblemText.Move)
                        .Select(move => new MoveRequest(move.Site, move.Part, move.Order))],
                    Lock = parsed.GetValue(locked) is { } numbers ? ProblemText.PartNumbers(numbers.Split(',')) : null,
                    Search = parsed.GetValue(search),
                    Name = parsed.GetValue(name),
                },
                Api.Json);
            using var client = serverOptions.Connect(parsed, terminal);
            var edited = await client.PostAsync<Submitted>(
                $"{route}/edits", () => new ByteArrayContent(body) { Headers = { ContentType = new("application/json") } });
            if (parsed.GetValue(wait) || outputOptions.NamesFormat(parsed))
            {
                terminal.Tell($"Submitted {edited.Id}. It goes on if this command is stopped.");
                return await new Watcher(client, terminal).DeliverAsync(edited.Id, wait: true, outputs, usual: null);
            }
            terminal.Print(outputs.Printed is null ? edited.Id : JsonSerializer.Serialize(edited, Api.Json));
            return ExitCode.Done;
        });
    }
}
