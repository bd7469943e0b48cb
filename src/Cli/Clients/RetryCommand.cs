using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice retry</c></summary>
internal sealed class RetryCommand : CoppiceCommand
{
    public RetryCommand(Terminal terminal)
        : base("retry", "Run a failed or cancelled job again, or those of a batch.", "coppice retry ID", "coppice retry ID --cause CAUSE")
    {
        var subject = AddArgument<string>("ID", "A job or a batch.");
        var cause = AddText("--cause", "CAUSE", "Only the jobs of a batch that failed for this cause, as status --failures names it.");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            string id = parsed.GetRequiredValue(subject), route = $"{ApiClient.RouteOf(id)}/retry";
            if (parsed.GetValue(cause) is { } only)
                route += id.StartsWith('b') ? $"?cause={Uri.EscapeDataString(only)}" : throw new InputException("--cause needs the id of a batch.");
            using var client = serverOptions.Connect(parsed, terminal);
            terminal.Print($"Queued {Words.Count((await client.PostAsync<Changed>(route)).Jobs, "job")} again.");
            return ExitCode.Done;
        });
    }
}
