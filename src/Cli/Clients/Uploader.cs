using System.Collections.Concurrent;
using System.IO.Compression;
using System.Security.Cryptography;
using Coppice.Contracts.Http;
using Coppice.Formats.Gis;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary>
/// Sends files to the server, each distinct content once. The server reads them, with the readers that <c>solve</c> uses.
/// </summary>
internal sealed class Uploader(ApiClient client, Terminal terminal)
{
    private readonly ConcurrentDictionary<string, Lazy<Task<InstanceInfo>>> byContent = [];

    /// <summary>The files that the arguments name. A folder stands for the instances in it and below it, in order of name.</summary>
    public static List<string> Expand(IEnumerable<string> paths, Terminal terminal)
    {
        List<string> files = [];
        foreach (string path in paths)
        {
            if (!Directory.Exists(path))
            {
                files.Add(path == Files.StandardInput || Path.Exists(path)
                    ? path
                    : throw new InputException($"{path}: There is no such file."));
                continue;
            }
            var found = Directory.EnumerateFiles(
                path, "*", new EnumerationOptions { RecurseSubdirectories = true, IgnoreInaccessible = false })
                .Where(file => !IsPartOfShapefile(file))
                .Order(StringComparer.Ordinal)
                .ToLookup(file => Input.Extensions.Contains(Path.GetExtension(file), StringComparer.OrdinalIgnoreCase));
            if (!found[true].Any())
                throw new InputException($"{path}: The folder has no file that ends in {Words.List(Input.Extensions, "or", most: 30)}.");
            if (found[false].Any())
                terminal.Tell(
                    $"Warning: {Words.Count(found[false].Count(), "file")} passed over for the extension: {Words.List(found[false], most: 3)}.");
            files.AddRange(found[true]);
        }
        return files;
    }

    /// <returns>Each file's instance.</returns>
    public async Task<InstanceInfo[]> SendAsync(IReadOnlyList<string> paths, IEnumerable<KeyValuePair<string, string>> options)
    {
        string query = string.Concat(options.Select(option => $"&{option.Key}={Uri.EscapeDataString(option.Value)}"));
        var instances = new InstanceInfo[paths.Count];
        int done = 0;
        await Parallel.ForAsync(0, paths.Count, new ParallelOptions { MaxDegreeOfParallelism = 4 }, async (index, _) =>
        {
            instances[index] = await SendAsync(paths[index], query);
            terminal.ShowProgress($"Uploaded {Interlocked.Increment(ref done):N0} of {Words.Count(paths.Count, "file")}");
        });
        terminal.EndProgress();
        return instances;
    }

    private static bool IsPartOfShapefile(string path) =>
        ShapefileReader.Companions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) && Input.Companion(path, ".shp") is not null;

    private Task<InstanceInfo> SendAsync(string path, string query)
    {
        var open = Reopenable(path);
        using var content = open();
        string name = Path.GetFileName(Files.NameOf(path)), hash = Convert.ToHexString(SHA256.HashData(content));
        return byContent.GetOrAdd(hash + query, _ => new(PostAsync)).Value;

        async Task<InstanceInfo> PostAsync()
        {
            Stream? body = null;
            using var progress = new ReadingProgress(terminal, () => body, name, "Uploading", "The server is reading");
            try
            {
                return await client.SendAsync(
                    HttpMethod.Post, $"instances?name={Uri.EscapeDataString(name)}{query}", client.ReadAsync<InstanceInfo>,
                    () => new StreamContent(body = open()) { Headers = { ContentType = new("application/octet-stream") } });
            }
            catch (InputException error)
            {
                // The server knows the file's name, but not its folder.
                throw new InputException(error.Message.StartsWith(name, StringComparison.Ordinal)
                    ? Files.NameOf(path) + error.Message[name.Length..]
                    : $"{Files.NameOf(path)}: {error.Message}");
            }
        }
    }

    /// <summary>A pipe can be read only once, so it is kept for the hash and for each try. So is a shapefile, zipped with its other files.</summary>
    private Func<Stream> Reopenable(string path)
    {
        using var stream = Files.Open(terminal, path);
        bool isShapefile = Path.GetExtension(path).Equals(".shp", StringComparison.OrdinalIgnoreCase);
        if (stream.CanSeek && path != Files.StandardInput && !isShapefile)
            return () => Files.Open(terminal, path);
        var copy = new MemoryStream();
        if (isShapefile)
            ZipShapefile(path, copy);
        else
            stream.CopyTo(copy);
        return () => new MemoryStream(copy.GetBuffer(), 0, (int)copy.Length, writable: false);
    }

    /// <summary>Without compression, since a .dbf is mostly padding and could shrink by more than the server allows.</summary>
    private static void ZipShapefile(string path, Stream target)
    {
        using var zip = new ZipArchive(target, ZipArchiveMode.Create, leaveOpen: true);
        foreach (string file in ShapefileReader.Companions.Select(extension => Input.Companion(path, extension)).OfType<string>().Prepend(path))
            zip.CreateEntryFromFile(file, Path.GetFileName(file), CompressionLevel.NoCompression);
    }
}
