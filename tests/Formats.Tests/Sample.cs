using System.Globalization;
using System.IO.Compression;
using System.Text;

namespace Coppice.Formats.Tests;

/// <summary>Short ways to read, solve and write in tests.</summary>
internal static class Sample
{
    /// <param name="options">As a query string: <c>decimal=comma&amp;sheet=2</c>.</param>
    public static Instance Read(string text, string options = "", string name = "f") =>
        Read(Encoding.UTF8.GetBytes(text), options, name);

    public static Instance Read(byte[] bytes, string options = "", string name = "f") => InstanceReader.Read(
        new MemoryStream(bytes), name, ReadOptions.Parse(options.Split('&', StringSplitOptions.RemoveEmptyEntries)
            .Select(option => KeyValuePair.Create(option.Split('=')[0], option.Split('=', 2)[1]))));

    public static string Refusal(string text, string options = "", string name = "f") =>
        Refusal(Encoding.UTF8.GetBytes(text), options, name);

    public static string Refusal(byte[] bytes, string options = "", string name = "f") =>
        Assert.Throws<InputException>(() => Read(bytes, options, name)).Message;

    /// <summary>All that a solver sees: ids, then each weight between each pair, with a dash for no edge.</summary>
    public static string Meaning(Instance instance) =>
        string.Join(' ', instance.Ids) + string.Concat(instance.Weights.Select((name, column) =>
        $" | {name}" + string.Concat(
            from a in Enumerable.Range(0, instance.SiteCount)
            from b in Enumerable.Range(a + 1, instance.SiteCount - a - 1)
            let weight = instance.Weigh(column, a, b)
            select double.IsFinite(weight) ? $" {weight.ToString("G9", CultureInfo.InvariantCulture)}" : " -")));

    /// <summary>Each site's id, x and y.</summary>
    public static string Places(Instance instance) => string.Join(", ", instance.Ids.Select((id, site) =>
        string.Create(CultureInfo.InvariantCulture, $"{id} {instance.Layout!.X[site]:G9} {instance.Layout.Y[site]:G9}")));

    public static IReadOnlyList<string> Column(Instance instance, string name) =>
        instance.SiteColumns.Single(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).Values;

    public static byte[] Zip(params (string Name, string Text)[] files) =>
        Zip(CompressionLevel.Optimal, [.. files.Select(file => (file.Name, Encoding.UTF8.GetBytes(file.Text)))]);

    public static byte[] Zip(CompressionLevel level, params (string Name, byte[] Bytes)[] files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in files)
            {
                var entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var content = entry.Open();
                content.Write(bytes);
            }
        }
        return packed.ToArray();
    }

    public static byte[] Gzip(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    public static Problem Bounded(double bound, Shape shape = Shape.Tree, string algorithm = "path-min-k") =>
        new() { Bounds = new Dictionary<string, Quantity> { [""] = bound }, Shape = shape, Algorithm = algorithm };

    public static Result Solve(Instance instance, Problem problem) => Solver.Solve(instance, problem, threads: 1);

    public static string Write(Result result, Instance instance, string format, string? title = null)
    {
        var stream = new MemoryStream();
        ResultWriter.Write(stream, result, instance, format, title);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    public static Instance Scatter(int count, int seed = 1)
    {
        var random = new Random(seed);
        return Instance.FromPoints(Enumerable.Range(0, count).Select(_ => (1000 * random.NextDouble(), 700 * random.NextDouble())));
    }
}
