using Coppice.Formats.Pictures;
using Coppice.Formats.Problems;
using Coppice.Formats.Writing;
using Coppice.Persistence.Jobs;
using Coppice.Scheduler.Downloads;
using Coppice.Scheduler.Editing;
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
        drawings.MapGet("/jobs/{id}/parts/{number:int}", DrawPartAsync);
    }

    /// <param name="sites">False once the page has them.</param>
    /// <param name="move">Moves that are not saved yet.</param>
    private static async Task DrawJobAsync(
        string id, bool? sites, string[]? move, HttpResponse response, JobQueries jobs, JobResults results, Uploads uploads, RenderQueue queue,
        CancellationToken cancellation)
    {
        var job = await jobs.GetAsync(id, cancellation);
        await SendAsync(response, queue, job.Instance, async json =>
        {
            var found = await results.FindAsync(job, cancellation);
            if (move is [_, ..] && found is ({ HasCover: true } cover, var instance))
                found = (Edits.Apply(job, cover, instance, Array.ConvertAll(move, ProblemText.Move)).Result, instance);
            Drawing.Write(json, found?.Result, found?.Instance ?? (await uploads.GetAsync(job.Instance, cancellation)).Instance, sites ?? true);
        });
    }

    /// <summary>The map on a crew's sheet.</summary>
    private static async Task DrawPartAsync(
        string id, int number, HttpResponse response, JobQueries jobs, JobResults results, RenderQueue queue, CancellationToken cancellation)
    {
        var job = await jobs.GetAsync(id, cancellation);
        await SendAsync(response, queue, job.Instance, async svg =>
        {
            var cover = await results.CoverAsync(job, cancellation);
            SvgPicture.WriteMap(svg, new Solved(cover.Only(number), cover.Source, ""));
        }, "image/svg+xml");
    }

    private static async Task SendAsync(
        HttpResponse response, RenderQueue queue, string instance, Func<Stream, Task> draw, string contentType = "application/json")
    {
        var cancellation = response.HttpContext.RequestAborted;
        await using var json = new FileBufferingWriteStream(Uploads.MemoryBytes);
        using (await queue.EnterAsync(instance, cancellation))
            await draw(json);
        response.ContentType = contentType;
        response.ContentLength = json.Length;
        await json.DrainBufferAsync(response.Body, cancellation);
    }
}
