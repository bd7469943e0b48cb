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
        string? name, string? nodes, HttpRequest request, Uploads uploads, CancellationToken cancellation)
    {
        if (request.ContentType?.StartsWith("multipart/", StringComparison.OrdinalIgnoreCase) == true)
            throw new Refusal(StatusCodes.Status415UnsupportedMediaType,
                "Send the file itself as the body (curl --data-binary @FILE), not a form.");
        var options = ReadOptions.Parse(request.Query
            .Where(pair => pair.Key is not (nameof(name) or nameof(nodes)))
            .Select(pair => KeyValuePair.Create(pair.Key, pair.Value.ToString())));
        if (!string.IsNullOrEmpty(nodes))
        {
            var found = await uploads.FindAsync(nodes, cancellation)
                ?? throw Refusal.Invalid(nameof(nodes), $"There is no instance '{nodes}'.");
            options = options with { Nodes = found.Instance };
        }
        await using var file = new FileBufferingReadStream(request.Body, Uploads.MemoryBytes);
        await file.DrainAsync(cancellation);
        file.Position = 0;
        return (await uploads.AddAsync(file, name, options, request.IdempotencyKey(), cancellation)).Info;
    }
}
