using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>One file on its way in: decompressed, limited and decoded, with what the readers have to say about it.</summary>
[SuppressMessage("Design", "CA1001", Justification = "Its streams hold only memory; the caller owns the file.")]
internal sealed class Input
{
    /// <summary>How deep JSON, XML and YAML may nest.</summary>
    public const int MostDepth = 64;

    /// <summary>Short rows and sparse properties are padded, so bytes alone do not limit a table.</summary>
    private const int MostCells = 101_000_000;

    /// <summary>A file of any size may have this many cells, and beyond them one for each of its bytes after decompression.</summary>
    private const int AlwaysAllowedCells = 10_000_000;

    private readonly LimitedStream saved;

    /// <summary>The file's name inside the archive, or on disk; null for any other stream, whose neighbours are nobody's to open.</summary>
    private readonly string? path;

    private LimitedStream content;
    private MemoryStream? whole;
    private long companionBytes;

    /// <summary>The options that no reader has taken yet.</summary>
    private ReadSettings unused;

    public Input(Stream stream, string fileName, ReadSettings options)
    {
        Name = Words.OneLine(fileName);
        Options = options;
        unused = options with { Format = null };
        BadRows = new BadRows(this);
        path = (stream as FileStream)?.Name;
        content = saved = new LimitedStream(stream, this);
        Bytes = new PeekStream(saved);
        if (Bytes.Head is [0x1F, 0x8B, ..])
        {
            Bytes = Unpacked(new GunzipStream(Bytes, this));
            Note("Compression", "gzip");
        }
        if (Bytes.Head is [(byte)'P', (byte)'K', 3, 4, ..])
            Archive = new Archive(this, Whole(), saved.Total);
        IsWorkbook = Archive?.IsWorkbook ?? Bytes.Head is [0xD0, 0xCF, 0x11, 0xE0, ..];
        if (Archive is not null && !IsWorkbook)
        {
            path = Archive.ChooseFile();
            Bytes = Unpacked(Archive.Open(path)!);
            whole = null;
            Name += $" ({Words.OneLine(path)})";
            Note("Compression", $"zip, of which {Cell.Quote(path)} is read");
            if (Bytes.Head is [0x1F, 0x8B, ..] or [(byte)'P', (byte)'K', 3, 4, ..])
                throw Error("Coppice opens no compressed file or workbook inside a zip; unpack it first.");
        }
        PlaceNoun = IsWorkbook ? "row" : "line";
        if (Bytes.Head.IsEmpty)
            throw Error("The file is empty.");
    }

    /// <summary>What tells inputs from other files in a folder or an archive. YAML and zip are too often something else.</summary>
    public static IReadOnlyList<string> Extensions { get; } =
    [
        ".csv", ".tsv", ".txt", ".xlsx", ".xls", ".json", ".geojson", ".tsp", ".atsp", ".vrp", ".gr", ".graphml",
        ".kml", ".kmz", ".gpx", ".shp", ".gpkg", ".osm", ".pbf", ".gz",
    ];

    public string Name { get; }

    public ReadSettings Options { get; private set; }

    public BadRows BadRows { get; }

    /// <summary>Null unless the file is a zip archive.</summary>
    public Archive? Archive { get; }

    /// <summary>The content as it was saved. Read only one of this, <see cref="Whole"/> and <see cref="Text"/>.</summary>
    public PeekStream Bytes { get; }

    /// <summary>The content as valid UTF-8, with no byte-order mark.</summary>
    public PeekStream Text => field ??= new PeekStream(new Utf8Stream(this));

    /// <summary>
    /// The encoding that the content names for itself, as XML may. It counts if set before <see cref="Text"/> is used.
    /// </summary>
    public string? DeclaredEncoding { get; set; }

    public List<string> Warnings { get; } = [];

    public List<(string Label, string Text)> Notes { get; } = [];

    /// <summary>Whether it is xlsx, or a compound file, as xls is.</summary>
    public bool IsWorkbook { get; }

    /// <summary>What errors count: lines, rows or records.</summary>
    public string PlaceNoun { get; set; }

    public string Extension
    {
        get
        {
            string name = Archive is null || IsWorkbook ? Name : path!;
            return Path.GetExtension(name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name).TrimStart('.');
        }
    }

    /// <summary>The content in memory, from its start, for a format that cannot be streamed.</summary>
    public MemoryStream Whole()
    {
        if (whole is null)
        {
            whole = new MemoryStream((int)content.KnownLength);
            Bytes.CopyTo(whole);
        }
        whole.Position = 0;
        return whole;
    }

    /// <summary>The file of the same name and another extension, in the same archive or folder; null if there is none.</summary>
    public Stream? OpenCompanion(string extension)
    {
        if (path is null)
            return null;
        if (Archive is not null)
            return Archive.Open(Path.ChangeExtension(path, extension));
        if (Companion(path, extension) is not { } name)
            return null;
        companionBytes += new FileInfo(name).Length;
        SizeLimits.Check(this, companionBytes);
        return new FileStream(name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
    }

    /// <summary>The start of a small companion, such as a .prj; null if there is none.</summary>
    public string? ReadCompanionText(string extension)
    {
        using var stream = OpenCompanion(extension);
        return stream is null ? null : Encoding.UTF8.GetString(new PeekStream(stream).Head).TrimStart('\uFEFF');
    }

    /// <summary>The path of the file beside another that has its name and a given extension, in either case.</summary>
    public static string? Companion(string path, string extension) =>
        Array.Find([Path.ChangeExtension(path, extension), Path.ChangeExtension(path, extension.ToUpperInvariant())], File.Exists);

    /// <summary>The value of <c>--layer</c>, which only the first to ask gets: the archive, or else the file in it.</summary>
    public string? TakeLayer()
    {
        string? layer = Use(o => o with { Layer = null }).Layer;
        Options = Options with { Layer = null };
        return layer;
    }

    /// <summary>
    /// The first characters that are not white space, decoded well enough to recognise a format. Nothing is consumed.
    /// </summary>
    public string Head() => (TextEncodings.Marked(Bytes.Head) ?? Encoding.UTF8).GetString(Bytes.Head).TrimStart('\uFEFF').TrimStart();

    public void Note(string label, string text)
    {
        Notes.RemoveAll(note => note.Label == label);
        Notes.Add((label, text));
    }

    /// <summary>The options, of which the reader has a use for those that it clears.</summary>
    public ReadSettings Use(Func<ReadSettings, ReadSettings> clear)
    {
        unused = clear(unused);
        return Options;
    }

    /// <summary>No option is ignored in silence.</summary>
    public void RefuseUnusedOptions()
    {
        if ((unused.Nodes is null ? Array.Find(ReadOption.All, option => option.Get(unused) is not null)?.Name : "nodes") is { } flag)
            throw Error($"--{flag} has no meaning for this file, which is read as: {Notes.Find(note => note.Label == "Format").Text}.");
    }

    public InputException Error(string cause) => new($"{Name}: {cause}");

    public InputException Error(long line, string cause) => new($"{Name}, {Place(line)}: {cause}");

    /// <summary>"line 3", or in a workbook "row 3".</summary>
    public string Place(long line) => string.Create(CultureInfo.InvariantCulture, $"{PlaceNoun} {line}");

    public InputException TooMany(long line, int limit, string noun) =>
        Error(line, $"Coppice reads at most {Words.Count(limit, noun)}.");

    /// <summary>Refuses a table that is too large, or that is nearly all padding, as a few bytes can make one.</summary>
    public void CheckCells(long line, long cells)
    {
        if (cells > MostCells)
            throw TooMany(line, MostCells, "cell");
        if (cells > AlwaysAllowedCells + (Archive?.ExpandedBytes ?? content.Total) + companionBytes)
            throw Error(
                line, $"The table has more than {Words.Count(AlwaysAllowedCells, "cell")}, nearly all of them blank; remove the unused columns.");
    }

    /// <summary>For objects that are all kept until the file ends: refuses far more than so few bytes could describe.</summary>
    public void CheckObjects(long line, int count, string noun)
    {
        const int AlwaysAllowed = 100_000, LeastBytesEach = 16;
        if (count >= InstanceLimits.Sites)
            throw TooMany(line, InstanceLimits.Sites, noun);
        if (count > AlwaysAllowed + content.Total / LeastBytesEach)
            throw Error(line, $"The file has more than {Words.Count(AlwaysAllowed, noun)}, nearly all of them empty.");
    }

    public InputException MatrixTooLarge(long line) => Error(line,
        $"A matrix may have at most {Words.Count(InstanceLimits.MatrixSites, "site")}; give more as coordinates or as an edge list.");

    public static string Repeated(string id, string firstPlace) => $"The id {Cell.Quote(id)} is repeated; it is also on {firstPlace}.";

    /// <exception cref="InputException">An id stands twice.</exception>
    public void RequireDistinct(TextColumn ids, Func<int, long> lineOf, string advice = "")
    {
        if (Repeats.Find(ids) is var (first, second))
            throw Error(lineOf(second), Repeated(ids[first], Place(lineOf(first))) + advice);
    }

    /// <summary>Why a column cannot give the ids, as "is blank on line 3"; null if it can.</summary>
    public string? WhyNotIds(TextColumn texts, Func<int, long> lineOf) =>
        texts.IndexOf("") is >= 0 and int blank ? $"is blank on {Place(lineOf(blank))}"
        : Repeats.Find(texts) is var (_, repeat) ? $"repeats {Cell.Quote(texts[repeat])} on {Place(lineOf(repeat))}"
        : null;

    private PeekStream Unpacked(Stream stream) => new(content = new LimitedStream(stream, this, saved));
}
