using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Gis;

/// <summary>The attributes of a shapefile, which are a dBASE table: a header, then records of fixed width. Every value is kept as text.</summary>
internal sealed class DbaseTable : IDisposable
{
    private const int BlockBytes = 32;
    private const byte EndOfFields = 0x0D;

    /// <summary>The code pages of the commoner "language drivers", by the header's byte for them.</summary>
    private static readonly Dictionary<byte, int> CodePages = new()
    {
        [0x01] = 437,
        [0x02] = 850,
        [0x03] = 1252,
        [0x13] = 932,
        [0x26] = 866,
        [0x4D] = 936,
        [0x4E] = 949,
        [0x4F] = 950,
        [0x50] = 874,
        [0x64] = 852,
        [0x65] = 866,
        [0x7D] = 1255,
        [0x7E] = 1256,
        [0xC8] = 1250,
        [0xC9] = 1251,
        [0xCA] = 1254,
        [0xCB] = 1253,
        [0xCC] = 1257,
    };

    private readonly Input input;
    private readonly Stream stream;
    private readonly List<(string Name, char Type, Range Place)> fields = [];
    private readonly byte[] record;

    /// <summary>Null while nothing says which it is and all text so far is valid UTF-8.</summary>
    private Encoding? encoding;

    private DbaseTable(Input input, Stream stream)
    {
        this.input = input;
        this.stream = stream;
        byte[] head = Take(BlockBytes);
        Count = BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(4));
        record = new byte[BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(10))];
        encoding = EncodingOf(head[29]);
        byte[] blocks = Take(Math.Max(0, BinaryPrimitives.ReadUInt16LittleEndian(head.AsSpan(8)) - BlockBytes));
        // The first byte of a record says whether it is deleted.
        int start = 1;
        for (int at = 0; at + BlockBytes <= blocks.Length && blocks[at] != EndOfFields; at += BlockBytes)
        {
            var name = blocks.AsSpan(at, 11);
            int end = start + blocks[at + 16];
            fields.Add((Decode(name.Contains((byte)0) ? name[..name.IndexOf((byte)0)] : name), (char)blocks[at + 11], start..end));
            start = end;
        }
        if (start > record.Length)
            throw Damaged();
    }

    public long Count { get; }

    /// <returns>Null if the shapefile has none.</returns>
    public static DbaseTable? Open(Input input)
    {
        var stream = input.OpenCompanion(".dbf");
        try
        {
            return stream is null ? null : new DbaseTable(input, stream);
        }
        catch (InputException)
        {
            stream!.Dispose();
            throw;
        }
    }

    /// <summary>Gives the next record's values to the current site.</summary>
    /// <returns>False, with nothing given, if the record is marked as deleted.</returns>
    public bool ReadRecord(int number, SiteProperties properties)
    {
        if (number > Count)
            throw Mismatch();
        Fill(record);
        // Reading on to the end lets an archive compare its checksum.
        if (number == Count)
            stream.CopyTo(Stream.Null);
        if (record[0] == '*')
            return false;
        foreach (var (name, type, place) in fields)
            properties.Set(name, Text(record.AsSpan(place).Trim(" \0"u8), type));
        return true;
    }

    public InputException Mismatch() => input.Error($"The .dbf has {Words.Count(Count, "record")}, which is not one for each shape.");

    public void Dispose() => stream.Dispose();

    private InputException Damaged() => input.Error("The shapefile's .dbf is damaged or cut short.");

    private byte[] Take(int count)
    {
        byte[] bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    private void Fill(byte[] bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw Damaged();
    }

    /// <summary>The option's; else that of the .cpg, which may read <c>UTF-8</c>, <c>ANSI 1251</c> or <c>88591</c>; else the header's.</summary>
    private Encoding? EncodingOf(byte languageDriver)
    {
        if (input.Use(o => o with { Encoding = null }).Encoding is { } given)
            return TextEncodings.Named(given);
        string name = input.ReadCompanionText(".cpg")?.Trim().Split(' ')[^1] ?? "";
        name = name.StartsWith("8859", StringComparison.Ordinal) ? $"iso-8859-{name[4..].TrimStart('-')}" : name;
        return TextEncodings.Find(name) ?? (CodePages.TryGetValue(languageDriver, out int page) ? TextEncodings.Find($"{page}") : null);
    }

    private string Text(ReadOnlySpan<byte> value, char type) => type switch
    {
        // A missing number is all stars. A whole one is padded with decimals, which would spoil it as an id.
        'N' or 'F' when !value.ContainsAnyExcept((byte)'*') => "",
        'N' or 'F' when value.Contains((byte)'.') && !value.ContainsAny("eE"u8) => Decode(value.TrimEnd((byte)'0').TrimEnd((byte)'.')),
        'D' when !value.ContainsAnyExcept((byte)'0') => "",
        'D' when Decode(value) is { Length: 8 } date => $"{date[..4]}-{date[4..6]}-{date[6..]}",
        _ => Decode(value),
    };

    private string Decode(ReadOnlySpan<byte> text)
    {
        if (encoding is null && !Utf8.IsValid(text))
            encoding = TextEncodings.Fallback(input);
        return (encoding ?? Encoding.UTF8).GetString(text);
    }
}
