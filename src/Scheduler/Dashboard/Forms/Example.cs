using System.Text.Json;
using Coppice.Formats;
using Coppice.Formats.Reading;
using Coppice.Scheduler.Instances;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>A bundled file, and the question that shows it best.</summary>
/// <param name="Subject">What it is, to follow "Use the example".</param>
internal sealed record Example(string Subject, string File, string Question)
{
    /// <summary>The bundled map on which its stops lie.</summary>
    public string? Roads { get; init; }

    public JsonElement Problem => JsonElement.Parse(Question);

    public async Task<Upload> UploadAsync(Uploads uploads, CancellationToken cancellation)
    {
        var roads = Roads is null ? null : await AddAsync(Roads, new ReadOptions { Format = ReadSettings.RoadsFormat }, null);
        return await AddAsync(File, null, roads?.Info.Id);

        async Task<Upload> AddAsync(string name, ReadOptions? options, string? roadsId)
        {
            await using var file = typeof(Example).Assembly.GetManifestResourceStream(name)!;
            return await uploads.AddAsync(file, name, options, key: null, cancellation, roadsId);
        }
    }
}
