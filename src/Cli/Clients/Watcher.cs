using System.Diagnostics;
using Coppice.Cli.Options;
using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary>Follows a job or batch on the server, and fetches its results.</summary>
internal sealed class Watcher(ApiClient client, Terminal terminal)
{
    private const int FailuresShown = 5;

    public static IReadOnlyList<string> FormatsOf(bool batch) => batch ? ["jsonl", "csv"] : ResultWriter.Formats;

    public Task<JobInfo> JobAsync(string id, bool wait) =>
        PollAsync<JobInfo>(id, job => !wait || Reports.IsOver(job), (job, _) => Reports.Line(job));

    public Task<BatchInfo> BatchAsync(string id, bool wait) =>
        PollAsync<BatchInfo>(id, batch => !wait || Reports.IsOver(batch), new BatchProgress().Line);

    /// <summary>A line for the batch, and one for each of its first few failures.</summary>
    public async Task ReportAsync(BatchInfo batch, Action<string> say)
    {
        say(Reports.Line(batch));
        if (batch.Failed == 0)
            return;
        foreach (var job in (await client.GetAsync<Page<JobInfo>>($"jobs?batch={batch.Id}&state=failed&limit={FailuresShown}")).Items)
            say($"  {Reports.Line(job)}");
        say($"  'coppice retry {batch.Id}' runs the failed jobs again.");
    }

    /// <summary>Delivers a job's or batch's results as they stand, or when it is over.</summary>
    /// <param name="usual">What to print for a batch if nothing else was asked for: a format, or null for its counts.</param>
    /// <param name="part">The number of the only part that is wanted of a job's cover.</param>
    /// <returns>The exit code.</returns>
    public async Task<int> DeliverAsync(string id, bool wait, Outputs outputs, string? usual, long? part = null)
    {
        if (id.StartsWith('b'))
        {
            var batch = await BatchAsync(id, wait);
            string? printed = outputs.Printed ?? (outputs.Saved.Count == 0 ? usual : null);
            await DownloadAsync($"batches/{id}/results?", outputs with { Printed = printed });
            await ReportAsync(batch, printed is null ? terminal.Print : terminal.Tell);
            return Reports.Outcome(batch);
        }
        if (!id.StartsWith('j'))
            throw new InputException($"Only a job or a batch has results; 'coppice status' lists the batches that {id} has started.");

        var job = await JobAsync(id, wait);
        if (job.Summary is null)
            throw new FailureException($"There is no result{(Reports.IsOver(job) ? "" : " yet")}: {Reports.Line(job)}");
        await DownloadAsync($"jobs/{id}/result?{(part is null ? "" : $"part={part}&")}", outputs with { Printed = outputs.Printed ?? "txt" });
        if (job.State != Contracts.JobState.Succeeded)
            terminal.Tell($"This is the best cover so far: {Reports.Line(job)}");
        return Reports.Outcome(job);
    }

    /// <summary>Asks often at first, so that a small job is not kept waiting, and then once a second.</summary>
    private async Task<T> PollAsync<T>(string id, Func<T, bool> isOver, Func<T, TimeSpan, string> progress)
    {
        var clock = Stopwatch.StartNew();
        for (var (pause, told) = (20, TimeSpan.Zero); ; pause = Math.Min(1000, pause * 5 / 4))
        {
            var state = await client.GetAsync<T>(ApiClient.RouteOf(id));
            if (isOver(state))
            {
                terminal.EndProgress();
                return state;
            }
            string line = progress(state, clock.Elapsed);
            terminal.ShowProgress(line);
            // A log gets a line now and then in place of a bar.
            if (!terminal.IsLive && clock.Elapsed - told > TimeSpan.FromSeconds(30))
            {
                terminal.Tell(line);
                told = clock.Elapsed;
            }
            await Task.Delay(pause);
        }
    }

    /// <param name="route">It ends where the next parameter of its query begins.</param>
    private async Task DownloadAsync(string route, Outputs outputs)
    {
        foreach (var (path, format) in outputs.Saved)
        {
            await client.SendAsync(HttpMethod.Get, $"{route}format={format}", async content =>
            {
                await Files.WriteAsync(path, async file => await (await content.ReadAsStreamAsync()).CopyToAsync(file));
                return true;
            });
        }
        if (outputs.Printed is null)
            return;
        await client.SendAsync(HttpMethod.Get, $"{route}format={outputs.Printed}", async content =>
        {
            try
            {
                await content.CopyToAsync(terminal.Output);
                return true;
            }
            catch (Exception error) when (error is HttpRequestException or IOException)
            {
                // What has been printed cannot be taken back, so this is not tried again.
                throw new FailureException("The results broke off part way; with --out they are fetched whole or not at all.", error);
            }
        });
    }
}
