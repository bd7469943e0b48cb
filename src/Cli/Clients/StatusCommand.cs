using System.CommandLine;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary><c>coppice status</c></summary>
internal sealed class StatusCommand : CoppiceCommand
{
    private const int Listed = 10;

    public StatusCommand(Terminal terminal)
        : base("status", "Show where a job, batch or schedule stands; with no id, the latest of each.", "coppice status ID",
            "coppice status ID --wait", "coppice status")
    {
        var subject = AddArgument<string?>("ID", "What submit printed.");
        subject.Arity = ArgumentArity.ZeroOrOne;
        var wait = AddFlag("--wait", "Wait until it is over, and exit as submit --wait would.");
        var json = AddFlag("--json", "Print it as JSON.");
        var failures = AddFlag("--failures", "Group a batch's failed jobs by cause.");
        var serverOptions = new ServerOptions(this);
        SetAction(async parsed =>
        {
            var (id, waits, asJson) = (parsed.GetValue(subject), parsed.GetValue(wait), parsed.GetValue(json));
            if (waits && id is not ['j' or 'b', ..])
                throw new InputException("--wait needs the id of a job or a batch.");
            if (parsed.GetValue(failures) && id is not ['b', ..])
                throw new InputException("--failures needs the id of a batch.");
            using var client = serverOptions.Connect(parsed, terminal);
            int outcome = await (id is null ? ListAsync(client, terminal, asJson)
                : parsed.GetValue(failures) ? ShowFailuresAsync(client, terminal, id, waits, asJson)
                : ShowAsync(client, terminal, id, waits, asJson));
            return waits ? outcome : ExitCode.Done;
        });
    }

    private static async Task<int> ShowAsync(ApiClient client, Terminal terminal, string id, bool wait, bool asJson)
    {
        var watcher = new Watcher(client, terminal);
        if (id.StartsWith('j'))
        {
            var job = await watcher.JobAsync(id, wait);
            terminal.Print(asJson ? JsonSerializer.Serialize(job, Api.Json) : Reports.Line(job));
            return Reports.Outcome(job);
        }
        if (id.StartsWith('b'))
        {
            var batch = await watcher.BatchAsync(id, wait);
            if (asJson)
                terminal.Print(JsonSerializer.Serialize(batch, Api.Json));
            else
                await watcher.ReportAsync(batch, terminal.Print);
            return Reports.Outcome(batch);
        }
        var schedule = await client.GetAsync<ScheduleInfo>(ApiClient.RouteOf(id));
        terminal.Print(asJson ? JsonSerializer.Serialize(schedule, Api.Json) : Reports.Line(schedule));
        return ExitCode.Done;
    }

    private static async Task<int> ShowFailuresAsync(ApiClient client, Terminal terminal, string id, bool wait, bool asJson)
    {
        var batch = await new Watcher(client, terminal).BatchAsync(id, wait);
        var groups = (await client.GetAsync<Page<FailureGroup>>($"{ApiClient.RouteOf(id)}/failures")).Items;
        string[] lines = asJson
            ? [JsonSerializer.Serialize(groups, Api.Json)]
            : [Reports.Line(batch), .. groups.Select(group => $"  {Reports.Line(group)}")];
        Array.ForEach(lines, terminal.Print);
        return Reports.Outcome(batch);
    }

    private static async Task<int> ListAsync(ApiClient client, Terminal terminal, bool asJson)
    {
        var (jobs, batches, schedules) = (await LatestAsync<JobInfo>("jobs"), await LatestAsync<BatchInfo>("batches"),
            await LatestAsync<ScheduleInfo>("schedules"));
        string[] lines = asJson
            ? [JsonSerializer.Serialize(new { jobs, batches, schedules }, Api.Json)]
            : [.. schedules.Select(Reports.Line), .. batches.Select(Reports.Line),
                .. jobs.Where(job => job.Batch is null).Select(Reports.Line)];
        Array.ForEach(lines.Length > 0 ? lines : [$"Nothing has been submitted to {client.Address}."], terminal.Print);
        return ExitCode.Done;

        async Task<IReadOnlyList<T>> LatestAsync<T>(string route) => (await client.GetAsync<Page<T>>($"{route}?limit={Listed}")).Items;
    }
}
