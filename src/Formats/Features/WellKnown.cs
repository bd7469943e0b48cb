using System.Buffers.Binary;
using System.Text;
using Coppice.Formats.Reading;
using NetTopologySuite.IO;
using Nts = NetTopologySuite.Geometries;

namespace Coppice.Formats.Features;

/// <summary>Reads OGC's well-known text and binary, with PostGIS's extensions to them.</summary>
internal sealed class WellKnown
{
    /// <summary>The library reads nested collections by recursion, and in binary each level takes only nine bytes.</summary>
    private const int MostCollectionBytes = 8 << 10;

    private const int CollectionType = 7;

    private static readonly string[] Keywords =
        ["POINT", "MULTIPOINT", "POLYGON", "MULTIPOLYGON", "LINESTRING", "MULTILINESTRING", "GEOMETRYCOLLECTION"];

    private readonly WKTReader textReader = new() { FixStructure = true };
    private readonly WKBReader binaryReader = new() { IsStrict = false };

    /// <summary>The EPSG code that the last geometry stated; zero or less if it stated none.</summary>
    public int Srid { get; private set; }

    /// <summary>Whether a cell begins like WKT, or is binary in hexadecimal, as PostGIS exports it. Loads no library.</summary>
    public static bool Recognises(string cell)
    {
        var text = cell.StartsWith("SRID=", StringComparison.OrdinalIgnoreCase) ? cell[(cell.IndexOf(';', StringComparison.Ordinal) + 1)..] : cell;
        return IsHexadecimal(cell)
            || (text.EndsWith(')') && Keywords.Contains(text.Split([' ', '('], 2)[0].TrimEnd('Z', 'M'), StringComparer.OrdinalIgnoreCase));
    }

    public void ReadText(ReadOnlySpan<byte> cell, Geometry geometry)
    {
        string text = Encoding.UTF8.GetString(cell);
        if (IsHexadecimal(text))
            ReadBinary(Convert.FromHexString(text), geometry);
        else if (Depth(cell) > Input.MostDepth)
            geometry.Fault = $"has a geometry that is nested deeper than {Input.MostDepth}";
        else
            Read(() => textReader.Read(text), geometry, $"has {Cell.Quote(text)}, which is not WKT");
    }

    public void ReadBinary(byte[] bytes, Geometry geometry)
    {
        if (bytes.Length > MostCollectionBytes && TypeOf(bytes) == CollectionType)
            geometry.Fault = $"has a geometry collection of more than {MostCollectionBytes >> 10} KB";
        else
            Read(() => binaryReader.Read(bytes), geometry, "has a geometry that is damaged or curved");
    }

    private static bool IsHexadecimal(string text) =>
        text.Length >= 42 && text.Length % 2 == 0 && text is ['0', '1', '0', >= '1' and <= '7', '0', '0', ..] && text.All(char.IsAsciiHexDigit);

    /// <summary>The type without the flags and thousands that say which further dimensions it has.</summary>
    private static uint TypeOf(ReadOnlySpan<byte> bytes)
    {
        uint code = bytes[0] == 0 ? BinaryPrimitives.ReadUInt32BigEndian(bytes[1..]) : BinaryPrimitives.ReadUInt32LittleEndian(bytes[1..]);
        return (code & 0xFFFF) % 1000;
    }

    private static int Depth(ReadOnlySpan<byte> text)
    {
        int depth = 0, deepest = 0;
        foreach (byte letter in text)
        {
            depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
            deepest = Math.Max(deepest, depth);
        }
        return deepest;
    }

    private static void Copy(Nts.Geometry source, Geometry geometry)
    {
        if (source is Nts.GeometryCollection collection)
        {
            foreach (var member in collection.Geometries)
                Copy(member, geometry);
        }
        else if (source is Nts.Polygon polygon)
            Array.ForEach([polygon.Shell, .. polygon.Holes], ring => Copy(ring, PieceKind.Ring, geometry));
        else
            Copy(source, source is Nts.Point ? PieceKind.Points : PieceKind.Line, geometry);
    }

    private static void Copy(Nts.Geometry source, PieceKind kind, Geometry geometry)
    {
        geometry.Begin(kind);
        foreach (var position in source.Coordinates)
            geometry.Add(position.X, position.Y);
    }

    private void Read(Func<Nts.Geometry?> read, Geometry geometry, string fault)
    {
        Nts.Geometry? source;
        try
        {
            source = read();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // The library meets a damaged geometry with exceptions of many types, and sometimes with null.
            source = null;
        }
        if (source is null)
        {
            geometry.Fault = fault;
            return;
        }
        Srid = source.SRID;
        Copy(source, geometry);
    }
}
