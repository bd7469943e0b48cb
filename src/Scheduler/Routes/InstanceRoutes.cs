using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Scheduler.Instances;
using Microsoft.AspNetCore.WebUtilities;

namespace Coppice.Scheduler.Routes;

internal static class InstanceRoutes
{
    public static void Map(RouteGroupBuilder instances)
    {
        instances.MapPost("", UploadAsync).Accepts<Stream>("application/octet-stream", "*/*")
            .WithSummary("Upload a file as an instance");
        instances.MapGet("/{id}", async (string id, Uploads uploads, CancellationToken cancellation) =>
            (await uploads.GetAsync(id, cancellation)).Info)
                .WithSummary("Describe an instance");
    }

    private static async Task<InstanceInfo> UploadAsync(
        string? name, string? nodes, string? roads, string? visit, HttpRequest request, Uploads uploads, CancellationToken cancellation)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType,
                "Send the file itself as the body (curl --data-binary @FILE), not a form.");
        var options = ReadOptions.Parse(request.Query
            .Where(pair => pair.Key is not (nameof(name) or nameof(nodes) or nameof(roads) or nameof(visit)))
            .Select(pair => KeyValuePair.Create(pair.Key, pair.Value.ToString())));
        options = options with
        {
            Nodes = await uploads.NamedByAsync(nameof(nodes), nodes, cancellation),
            Visit = await uploads.NamedByAsync(nameof(visit), visit, cancellation),
        };
        await using var file = new FileBufferingReadStream(request.Body, Uploads.MemoryBytes);
        await file.DrainAsync(cancellation);
        file.Position = 0;
        return (await uploads.AddAsync(file, name, options, request.IdempotencyKey(), cancellation, roads is "" ? null : roads)).Info;
    }
}
