using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Coppice.Formats.Geography;

/// <summary>What x and y mean. <c>scripts/make-coordinate-systems</c> writes the register of known systems and describes its rows.</summary>
/// <param name="Name">What messages call it.</param>
internal sealed partial record CoordinateSystem(string Name)
{
    private const int WebMercator = 3857;

    /// <summary>Longitude and latitude. Datums differ by too little to matter to the distances between sites.</summary>
    public static CoordinateSystem Degrees { get; } = new("degrees") { IsGeographic = true };

    public static CoordinateSystem Plane { get; } = new("a plane");

    public bool IsGeographic { get; private init; }

    /// <summary>Whether it is a plane that claims no place on the Earth.</summary>
    public bool IsPlainPlane => Name == Plane.Name;

    /// <summary>The length of a plane's unit, where it is known.</summary>
    public double? Metres { get; init; }

    /// <summary>The way from the plane to longitude and latitude, where there is one.</summary>
    public Unprojection? Unprojection { get; private init; }

    /// <summary>By an EPSG or Esri code. One that is not in the register is a plane of unknown unit.</summary>
    public static CoordinateSystem OfCode(int code)
    {
        if (code == 4326)
            return Degrees;
        string wanted = (code is 900913 or 102100 or 102113 or 3785 ? WebMercator : code).ToString(CultureInfo.InvariantCulture);
        return Registered(row => row[0] == wanted) ?? new CoordinateSystem($"EPSG:{wanted}");
    }

    /// <summary>By a name such as <c>EPSG:27700</c>, in any of OGC's spellings, or by WKT. Null if it is neither.</summary>
    public static CoordinateSystem? Parse(string text)
    {
        text = text.Trim().TrimStart('\uFEFF');
        if (text.EndsWith(']'))
            return OfWkt(text);
        if (text.Contains("CRS84", StringComparison.OrdinalIgnoreCase) || text.EndsWith("CRS83", StringComparison.OrdinalIgnoreCase))
            return Degrees;
        return CodeInName().Match(text) is { Success: true } name ? OfCode(Number(name)) : null;
    }

    /// <summary>WKT is only looked up, by its code or its Esri name. The projection library is never given a file's own text.</summary>
    private static CoordinateSystem OfWkt(string wkt)
    {
        if (Projected().Match(wkt) is not { Success: true } projected)
            return Geographic().IsMatch(wkt) ? Degrees : Plane;
        if (CodeAtEnd().Match(wkt) is { Success: true } code && OfCode(Number(code)) is { Metres: not null } coded)
            return coded;

        string name = projected.Groups[1].Value;
        double? metres = LastUnit().Match(wkt) is { Success: true } unit
            && double.TryParse(unit.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out double length) && length is > 1e-3 and < 1e4
                ? length
                : null;
        if (WebMercatorName().IsMatch(name))
            return OfCode(WebMercator);
        var named = Registered(row => row.Length > 2 && row[1].Equals(name, StringComparison.OrdinalIgnoreCase));
        return named is not null && Math.Abs(named.Metres!.Value - metres.GetValueOrDefault()) < 1e-9
            ? named
            : new CoordinateSystem(name) { Metres = metres };
    }

    private static CoordinateSystem? Registered(Func<string[], bool> isWanted)
    {
        var packed = typeof(CoordinateSystem).Assembly.GetManifestResourceStream("coordinate-systems.tsv.gz")!;
        using var register = new StreamReader(new GZipStream(packed, CompressionMode.Decompress));
        while (register.ReadLine()?.Split('\t') is { } row)
        {
            if (!isWanted(row))
                continue;
            if (row.Length == 1)
                return Degrees;
            double[] numbers = [.. row.Skip(4).Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            return new CoordinateSystem($"{(row[0].Length < 6 ? "EPSG" : "ESRI")}:{row[0]} ({row[1].Replace('_', ' ')})")
            {
                Metres = double.Parse(row[2], CultureInfo.InvariantCulture),
                Unprojection = Number(row[0]) == WebMercator ? Unprojection.WebMercator
                    : numbers is [var x, var y, var longitude, var latitude] ? Unprojection.Checked(row[3], (x, y), (longitude, latitude))
                    : null,
            };
        }
        return null;
    }

    private static int Number(Match match) => Number(match.Groups[1].Value);

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    [GeneratedRegex("(?:EPSG|ESRI)[0-9.:/]{0,12}[:/]([0-9]{1,7})$", RegexOptions.IgnoreCase)]
    private static partial Regex CodeInName();

    [GeneratedRegex("""PROJCR?S\["([^"]{0,120})""")]
    private static partial Regex Projected();

    [GeneratedRegex(@"GEO[GD]CR?S\[")]
    private static partial Regex Geographic();

    [GeneratedRegex("""(?:AUTHORITY|ID)\["(?:EPSG|ESRI)", ?"?([0-9]{1,7})"?\]\]$""")]
    private static partial Regex CodeAtEnd();

    [GeneratedRegex("""UNIT\["[^"]{0,60}", ?([0-9.]{1,30})""", RegexOptions.RightToLeft)]
    private static partial Regex LastUnit();

    [GeneratedRegex("(Web|Pseudo|Google_Maps_Global).Mercator", RegexOptions.IgnoreCase)]
    private static partial Regex WebMercatorName();
}
