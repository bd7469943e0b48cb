using System.Security.Cryptography;
using System.Text;
using Coppice.Formats.Pictures;

namespace Coppice.Scheduler.Dashboard;

/// <summary>The embedded scripts and styles. Their URLs hold a hash of them all, so a browser fetches each once.</summary>
internal sealed class Assets(SchedulerOptions options)
{
    public const string Root = "/assets";
    private const string Folder = "assets/";

    /// <summary>They are served as one, in this order.</summary>
    private static readonly string[] Sheets = ["base.css", "frame.css", "panels.css", "forms.css", "charts.css", "planning.css"];

    private static readonly SortedDictionary<string, string> Files = Load();
    private static readonly string Version =
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Concat(Files.Values))), 0, 6);

    public string Url(string name) => $"{options.Prefix}{Root}/{Version}/{name}";

    public static void Map(RouteGroupBuilder assets) => assets.MapGet("/{version}/{name}", Serve);

    private static IResult Serve(string version, string name, HttpResponse response)
    {
        if (!Files.TryGetValue(name, out string? text))
            return Results.NotFound();
        // During an upgrade another version's page may ask this replica, and must not keep the answer.
        response.Headers.CacheControl = version == Version ? "public, max-age=31536000, immutable" : "no-store";
        string type = Path.GetExtension(name) switch { ".js" => "text/javascript", ".css" => "text/css", _ => "image/svg+xml" };
        return Results.Text(text, type, Encoding.UTF8);
    }

    private static SortedDictionary<string, string> Load()
    {
        var assembly = typeof(Assets).Assembly;
        SortedDictionary<string, string> files = new(StringComparer.Ordinal) { ["cover.js"] = Drawing.Script };
        foreach (string name in assembly.GetManifestResourceNames().Where(name => name.StartsWith(Folder, StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            files.Add(name[Folder.Length..], reader.ReadToEnd());
        }
        files["dashboard.css"] = string.Join('\n', Sheets.Select(sheet => files[sheet]).Append(Drawing.Style));
        return files;
    }
}
