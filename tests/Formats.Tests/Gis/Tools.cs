using System.Diagnostics;

namespace Coppice.Formats.Tests.Gis;

/// <summary>A scratch folder in which GDAL's programs and GPSBabel give second opinions.</summary>
internal sealed class Tools : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("coppice-gis-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <returns>What it printed.</returns>
    public string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, $"{program} {string.Join(' ', arguments)}: {errors.Result}");
        return output;
    }

    /// <summary>Converts GeoJSON with <c>ogr2ogr</c>, which chooses the format by the target's name.</summary>
    /// <returns>The target's path.</returns>
    public string Convert(string geoJson, string target, string options = "")
    {
        File.WriteAllText(PathOf("source.geojson"), geoJson);
        Run("ogr2ogr", [.. options.Split(' ', StringSplitOptions.RemoveEmptyEntries), target, "source.geojson"]);
        return PathOf(target);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
