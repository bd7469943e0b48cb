using System.Globalization;
using System.Text;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>One file on its way in: decompressed, limited and decoded, with what the readers have to say about it.</summary>
internal sealed class Input
{
    public const long MostBytes = 512L << 20;

    /// <summary>Short rows and sparse properties are padded, so bytes alone do not limit a table.</summary>
    public const int MostCells = 101_000_000;

    /// <summary>How deep JSON and XML may nest.</summary>
    public const int MostDepth = 64;

    /// <summary>The options that no reader has taken yet.</summary>
    private ReadSettings unused;

    public Input(Stream stream, string fileName, ReadSettings options)
    {
        Name = Words.OneLine(fileName);
        (Options, unused) = (options, options with { Format = null });
        Bytes = new PeekStream(new LimitedStream(stream, this));
        if (Bytes.Head is [0x1F, 0x8B, ..])
        {
            Bytes = new PeekStream(new LimitedStream(new GunzipStream(Bytes, this), this));
            Note("Compression", "gzip");
        }
        if (Bytes.Head.IsEmpty)
            throw Error("The file is empty.");
    }

    public string Name { get; }

    public ReadSettings Options { get; }

    /// <summary>The content as it was saved. Read this or <see cref="Text"/>, not both.</summary>
    public PeekStream Bytes { get; }

    /// <summary>The content as valid UTF-8, with no byte-order mark.</summary>
    public PeekStream Text => field ??= new PeekStream(new Utf8Stream(this));

    /// <summary>
    /// The encoding that the content names for itself, as XML may. It counts if set before <see cref="Text"/> is used.
    /// </summary>
    public string? DeclaredEncoding { get; set; }

    public List<string> Warnings { get; } = [];

    public List<(string Label, string Text)> Notes { get; } = [];

    /// <summary>Whether it is a zip archive, as xlsx is, or a compound file, as xls is.</summary>
    public bool IsWorkbook => Bytes.Head is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public string Extension =>
        Path.GetExtension(Name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? Name[..^3] : Name).TrimStart('.');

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
    public string Place(long line) => string.Create(CultureInfo.InvariantCulture, $"{(IsWorkbook ? "row" : "line")} {line}");

    public InputException TooMany(long line, int limit, string noun) =>
        Error(line, $"Coppice reads at most {Words.Count(limit, noun)}.");

    public InputException MatrixTooLarge(long line) => Error(line,
        $"A matrix may have at most {Words.Count(InstanceLimits.MatrixSites, "site")}; give more as coordinates or as an edge list.");

    /// <exception cref="InputException">An id stands twice.</exception>
    public void RequireDistinct(TextColumn ids, Func<int, long> lineOf, string advice = "")
    {
        if (Repeats.Find(ids) is var (first, second))
            throw Error(lineOf(second), $"The id {Cell.Quote(ids[first])} is repeated; it is also on {Place(lineOf(first))}.{advice}");
    }
}
