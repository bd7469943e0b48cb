using System.IO.Compression;
using System.IO.Hashing;
using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>A zip archive: a workbook, a KMZ, a zipped shapefile or any other input that was zipped.</summary>
internal sealed class Archive
{
    private const string MainKml = "doc.kml";

    private static readonly string[] MapExtensions = [".shp", ".gpkg", ".kml"];

    private readonly Input input;
    private readonly Dictionary<string, ZipArchiveEntry> files = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="content">All of it, since a zip keeps its index at the end.</param>
    public Archive(Input input, Stream content, long packedBytes)
    {
        this.input = input;
        try
        {
            foreach (var entry in new ZipArchive(content, ZipArchiveMode.Read).Entries)
                files[entry.FullName.Replace('\\', '/').TrimStart('/')] = entry;
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(input);
        }
        // An entry yields no more than its declared length, so the sum bounds all that will be inflated.
        ExpandedBytes = files.Values.Sum(file => Math.Abs((double)file.Length));
        SizeLimits.Check(input, ExpandedBytes, packedBytes);
        IsWorkbook = files.ContainsKey("xl/workbook.xml") || files.ContainsKey("xl/workbook.bin");
    }

    public bool IsWorkbook { get; }

    public double ExpandedBytes { get; }

    public static InputException Damaged(Input input) => input.Error("The workbook or zip archive is damaged or cut short.");

    /// <summary>The name of the file to read: the one that <c>--layer</c> names, or the only one that can be meant.</summary>
    public string ChooseFile()
    {
        if (files.ContainsKey("mimetype"))
            throw input.Error("Coppice does not read OpenDocument files; save the sheet as xlsx or CSV.");
        // Folders, and the hidden files that macOS adds, are not candidates.
        string[] all = [.. files.Keys.Where(name => Path.GetFileName(name) is [not '.', ..])];
        string[] names = WithExtension(all, MapExtensions) is [_, ..] maps ? maps : all.Length > 1 ? WithExtension(all, Input.Extensions) : all;
        // A KMZ's main file holds the map, or else only links to a file for each layer.
        if (names.Length > 1 && names.Contains(MainKml) && !names.Any(IsAsked))
            names = IsOnlyLinks(MainKml) ? [.. names.Except([MainKml])] : [MainKml];
        if (names.Length == 0)
            throw input.Error("The zip archive holds no workbook, and no file that Coppice reads.");
        if (names.Where(IsAsked).ToArray() is not [var asked])
        {
            return names is [var only] ? only
                : throw input.Error($"The zip archive holds {Words.List(names.Select(Cell.Quote))}; choose one with --layer.");
        }
        // A GeoPackage or KML file may have a layer of its own name.
        if (names.Length > 1 || Path.GetExtension(asked).ToLowerInvariant() is not (".gpkg" or ".kml"))
            input.TakeLayer();
        return asked;
    }

    /// <summary>After decompression; zero if there is no such file.</summary>
    public long LengthOf(string name) => files.GetValueOrDefault(name)?.Length ?? 0;

    /// <returns>Null if the archive has no such file.</returns>
    public Stream? Open(string name)
    {
        if (!files.TryGetValue(name, out var entry))
            return null;
        if (entry.IsEncrypted)
            throw input.Error("The zip archive has a password; unpack it first.");
        try
        {
            return new CheckedStream(entry.Open(), entry.Crc32, input);
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged(input);
        }
    }

    private static string[] WithExtension(string[] names, IReadOnlyList<string> extensions) =>
        Array.FindAll(names, name => extensions.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase));

    private static bool IsDamage(Exception error) => error is InvalidDataException or IOException or ArgumentException or NotSupportedException;

    private bool IsOnlyLinks(string name) =>
        new PeekStream(Open(name)!).Head is { Length: < PeekStream.HeadSize } kml && kml.IndexOf("NetworkLink"u8) >= 0
            && kml.IndexOf("Placemark"u8) < 0;

    private bool IsAsked(string name) =>
        new[] { name, Path.GetFileName(name), Path.GetFileNameWithoutExtension(name) }.Contains(
            input.Options.Layer, StringComparer.OrdinalIgnoreCase);

    /// <summary>Holds a file to its checksum, which <see cref="ZipArchive"/> does not.</summary>
    private sealed class CheckedStream(Stream source, uint expected, Input input) : ForwardStream
    {
        private readonly Crc32 checksum = new();

        public override int Read(Span<byte> buffer)
        {
            int count;
            try
            {
                count = source.Read(buffer);
            }
            catch (Exception error) when (IsDamage(error))
            {
                throw Damaged(input);
            }
            checksum.Append(buffer[..count]);
            return count > 0 || buffer.IsEmpty || checksum.GetCurrentHashAsUInt32() == expected ? count : throw Damaged(input);
        }
    }
}
