using Coppice.Formats.Pictures;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Instances;
using Microsoft.AspNetCore.WebUtilities;

namespace Coppice.Scheduler.Dashboard;

/// <summary>What the map draws. It comes after its page, so a large instance does not hold the page up.</summary>
internal sealed class Drawings(SchedulerOptions options)
{
    public const string Root = "/drawings";

    public string OfJob(string id) => $"{options.Prefix}{Root}/jobs/{id}";

    public string OfInstance(string id) => $"{options.Prefix}{Root}/instances/{id}";

    public static void Map(RouteGroupBuilder drawings)
    {
        drawings.MapGet("/instances/{id}", (string id, HttpResponse response, Uploads uploads, RenderQueue queue, CancellationToken cancellation) =>
            SendAsync(response, queue, id, async json => Drawing.Write(json, null, (await uploads.GetAsync(id, cancellation)).Instance, true)));
        drawings.MapGet("/jobs/{id}", DrawJobAsync);
    }

    /// <param name="sites">False once the page has them.</param>
    private static async Task DrawJobAsync(
        string id, bool? sites, HttpResponse response, JobQueries jobs, JobResults results, Uploads uploads, RenderQueue queue,
        CancellationToken cancellation)
    {
        var job = await jobs.GetAsync(id, cancellation);
        await SendAsync(response, queue, job.Instance, async json =>
        {
            var found = await results.FindAsync(job, cancellation);
            Drawing.Write(json, found?.Result, found?.Instance ?? (await uploads.GetAsync(job.Instance, cancellation)).Instance, sites ?? true);
        });
    }

    private static async Task SendAsync(HttpResponse response, RenderQueue queue, string instance, Func<Stream, Task> draw)
    {
        var cancellation = response.HttpContext.RequestAborted;
        await using var json = new FileBufferingWriteStream(Uploads.MemoryBytes);
        using (await queue.EnterAsync(instance, cancellation))
            await draw(json);
        response.ContentType = "application/json";
        response.ContentLength = json.Length;
        await json.DrainBufferAsync(response.Body, cancellation);
    }
}
