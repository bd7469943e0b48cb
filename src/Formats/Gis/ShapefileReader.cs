using System.Buffers.Binary;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Gis;

/// <summary>
/// Reads a shapefile as Esri's technical description of 1998 defines it: shapes from the .shp, in the order of the .shx, with
/// attributes from the .dbf and the coordinate system from the .prj. Every count is held to the bytes that are really there.
/// </summary>
internal static class ShapefileReader
{
    private const int HeaderBytes = 100, RecordHeaderBytes = 8, BoxBytes = 32, PositionBytes = 16;
    private const int NoShape = 0, Point = 1, PolyLine = 3, Polygon = 5, MultiPoint = 8, LastPlainType = 28;

    /// <summary>The files that belong to a .shp.</summary>
    public static IReadOnlyList<string> Companions { get; } = [".shx", ".dbf", ".prj", ".cpg"];

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0, 0, 0x27, 0x0A, ..];

    public static Instance Read(Input input)
    {
        input.PlaceNoun = "record";
        input.Note("Format", "shapefile");
        var whole = input.Whole();
        var file = whole.GetBuffer().AsSpan(0, (int)whole.Length);
        if (!Recognises(file) || file.Length < HeaderBytes || input.Extension.Equals("shx", StringComparison.OrdinalIgnoreCase))
            throw input.Error("This is not the .shp of a shapefile.");
        if (Words16(file[24..]) > file.Length)
            throw input.Error("The shapefile is cut short.");

        var sites = new FeatureSites(input, "Shape") { IfSwapped = "A shapefile puts longitude first." };
        using var attributes = DbaseTable.Open(input);
        if (attributes is null)
            input.Warnings.Add("The shapefile's .dbf is not with it, so the sites have no names or columns; zip all of its files together.");
        int record = 0;
        foreach (var range in Records(input, file))
        {
            record++;
            if (attributes?.ReadRecord(record, sites.Properties) == false)
                continue;
            ReadShape(file[range], sites.Geometry);
            sites.EndFeature(record);
        }
        if (attributes is not null && attributes.Count != record)
            throw attributes.Mismatch();
        return sites.Build(input.ReadCompanionText(".prj") is { } wkt ? CoordinateSystem.Parse(wkt) : null, FeatureIds.Usual);
    }

    /// <summary>Lengths and offsets are big-endian counts of 16-bit words.</summary>
    private static long Words16(ReadOnlySpan<byte> bytes) => 2L * BinaryPrimitives.ReadUInt32BigEndian(bytes);

    /// <summary>
    /// Where each record's content is. An editor may move a record and leave its old bytes, so the index is followed if there is one.
    /// </summary>
    private static List<Range> Records(Input input, ReadOnlySpan<byte> file)
    {
        using var index = input.OpenCompanion(".shx");
        Span<byte> entry = stackalloc byte[HeaderBytes];
        index?.ReadAtLeast(entry, HeaderBytes, throwOnEndOfStream: false);
        List<Range> records = [];
        long next = HeaderBytes, total = 0;
        while (index is null ? next < Words16(file[24..]) : index.ReadAtLeast(entry[..8], 8, throwOnEndOfStream: false) == 8)
        {
            long start = (index is null ? next : Words16(entry)) + RecordHeaderBytes;
            next = start < HeaderBytes || start > file.Length ? long.MaxValue : start + Words16(file[(int)(start - 4)..]);
            if (next > file.Length || (total += next - start + RecordHeaderBytes) > file.Length)
                throw input.Error(records.Count + 1, "The shapefile is damaged: the record does not fit in the file.");
            records.Add((int)start..(int)next);
        }
        return records;
    }

    private static void ReadShape(ReadOnlySpan<byte> record, Geometry geometry)
    {
        uint type = record.Length < 4 ? NoShape : BinaryPrimitives.ReadUInt32LittleEndian(record);
        // Ten is added for a shape with heights, and twenty for one with measures. Both follow the positions.
        bool isWhole = (type > LastPlainType ? -1 : (int)type % 10) switch
        {
            NoShape => true,
            Point => ReadPositions(record[4..], 1, PieceKind.Points, geometry),
            MultiPoint => record.Length >= 8 + BoxBytes && ReadPositions(record[(8 + BoxBytes)..], Count(record, 0), PieceKind.Points, geometry),
            PolyLine => ReadParts(record, PieceKind.Line, geometry),
            Polygon => ReadParts(record, PieceKind.Ring, geometry),
            _ => false,
        };
        if (!isWhole)
            geometry.Fault = "is damaged, or is a multipatch";
    }

    /// <summary>One of the whole numbers that follow the type and the bounding box.</summary>
    private static long Count(ReadOnlySpan<byte> record, int index) => BinaryPrimitives.ReadUInt32LittleEndian(record[(4 + BoxBytes + 4 * index)..]);

    private static bool ReadParts(ReadOnlySpan<byte> record, PieceKind kind, Geometry geometry)
    {
        const int StartsAt = 4 + BoxBytes + 8;
        if (record.Length < StartsAt)
            return false;
        long parts = Count(record, 0), points = Count(record, 1);
        if (StartsAt + 4 * parts + PositionBytes * points > record.Length)
            return false;
        var positions = record[(int)(StartsAt + 4 * parts)..];
        for (int part = 0; part < parts; part++)
        {
            long start = Count(record, 2 + part), end = part + 1 < parts ? Count(record, 3 + part) : points;
            if (start > end || end > points)
                return false;
            ReadPositions(positions[(int)(PositionBytes * start)..], end - start, kind, geometry);
        }
        return true;
    }

    private static bool ReadPositions(ReadOnlySpan<byte> bytes, long count, PieceKind kind, Geometry geometry)
    {
        if (PositionBytes * count > bytes.Length)
            return false;
        geometry.Begin(kind);
        for (int at = 0; at < PositionBytes * count; at += PositionBytes)
            geometry.Add(BinaryPrimitives.ReadDoubleLittleEndian(bytes[at..]), BinaryPrimitives.ReadDoubleLittleEndian(bytes[(at + 8)..]));
        return true;
    }
}
