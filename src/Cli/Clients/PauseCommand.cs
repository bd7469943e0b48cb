using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice pause</c> and <c>coppice resume</c>, whose names are also their routes.</summary>
internal sealed class PauseCommand : CoppiceCommand
{
    private PauseCommand(Terminal terminal, string name, string description, string done)
        : base(name, description, $"coppice {name} ID")
    {
        var subject = AddArgument<string>("ID", "A batch or a schedule.");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            string id = parsed.GetRequiredValue(subject), route = $"{ApiClient.RouteOf(id)}/{name}";
            if (id.StartsWith('j'))
                throw new InputException($"{name} takes a batch or a schedule, and {id} is a job.");
            using var client = serverOptions.Connect(parsed, terminal);
            terminal.Print(id.StartsWith('s')
                ? Reports.Line(await client.PostAsync<ScheduleInfo>(route))
                : $"{done} {Words.Count((await client.PostAsync<Changed>(route)).Jobs, "job")}.");
            return ExitCode.Done;
        });
    }

    public static PauseCommand Pause(Terminal terminal) =>
        new(terminal, "pause", "Hold back a batch's jobs that have not begun; or let a schedule's times pass.", "Held back");

    public static PauseCommand Resume(Terminal terminal) => new(terminal, "resume", "Let a paused batch or schedule go on.", "Released");
}
