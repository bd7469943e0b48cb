using System.Globalization;
using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice priority</c></summary>
internal sealed class PriorityCommand : CoppiceCommand
{
    public PriorityCommand(Terminal terminal)
        : base("priority", "Change a batch's priority.", "coppice priority ID --to 10")
    {
        var subject = AddArgument<string>("ID", "A batch.");
        var to = AddText("--to", "N", $"From -{Api.MaxPriority} to {Api.MaxPriority}. The higher goes first.");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            string id = parsed.GetRequiredValue(subject), route = ApiClient.RouteOf(id);
            if (!id.StartsWith('b'))
                throw new InputException($"Only a batch's priority can be changed, and {id} is no batch.");
            if (!int.TryParse(parsed.GetValue(to), NumberStyles.Integer, CultureInfo.InvariantCulture, out int priority))
                throw new InputException($"priority needs --to with a whole number from -{Api.MaxPriority} to {Api.MaxPriority}.");
            using var client = serverOptions.Connect(parsed, terminal);
            var changed = await client.PostAsync<Changed>(
                $"{route}/priority", () => JsonContent.Create(new PriorityRequest(priority), options: Api.Json));
            terminal.Print($"Moved {Words.Count(changed.Jobs, "job")} to priority {priority}.");
            return ExitCode.Done;
        });
    }
}
