using System.Text;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>What people and programs call their columns. Names are compared by <see cref="Key"/>.</summary>
internal static class ColumnNames
{
    public static readonly string[] Id = ["id"];

    public static readonly string[] Latitude =
        ["latitude", "lat", "latitud", "latitudine", "breite", "breitengrad", "geolat", "decimallatitude"];

    public static readonly string[] Longitude =
        ["longitude", "lon", "lng", "long", "longitud", "longitudine", "länge", "laenge", "längengrad", "geolon", "decimallongitude"];

    public static readonly string[] X = ["x", "xcoord", "xcoordinate", "coordx", "pointx", "posx", "easting"];

    public static readonly string[] Y = ["y", "ycoord", "ycoordinate", "coordy", "pointy", "posy", "northing"];

    public static readonly string[] From =
        ["from", "source", "src", "u", "origin", "tail", "node1", "fromid", "fromnode", "fromnodeid", "sourceid", "originid",
            "startnode", "inputid", "infid"];

    public static readonly string[] To =
        ["to", "target", "dst", "dest", "v", "destination", "head", "node2", "toid", "tonode", "tonodeid", "targetid",
            "destinationid", "endnode", "nearfid"];

    /// <summary>Words that begin a phrase for one end of an edge, as in "from stop" or <c>OriginOID</c>.</summary>
    public static readonly string[] FromWords = ["from", "source", "src", "origin", "orig", "start", "von"];

    public static readonly string[] ToWords = ["to", "target", "dst", "dest", "destination", "end", "nach"];

    private static readonly string[] Totals =
        ["total", "totals", "subtotal", "sum", "summe", "gesamt", "gesamtergebnis", "totaal", "totale", "average"];

    private static readonly string[] Measures = ["demand", "service", "load", "quantity", "qty"];

    private static readonly string[] Labels = ["id", "key", "osmid", "fid", "gid", "objectid", "index", "unnamed", "lat", "lon",
        "lng", "latitude", "longitude", "oid", "rank"];

    private static readonly string[] Weights = ["distance", "length", "weight", "duration", "time", "cost", "toll", "dist"];

    /// <summary>The name's words in lower case: "Stop_Lat (deg)" and "stopLat" both begin stop, lat.</summary>
    public static string[] WordsOf(string name)
    {
        var spaced = new StringBuilder();
        for (int at = 0; at < name.Length; at++)
        {
            if (at > 0 && char.IsUpper(name[at]) && char.IsLower(name[at - 1]))
                spaced.Append(' ');
            spaced.Append(char.IsLetterOrDigit(name[at]) ? char.ToLowerInvariant(name[at]) : ' ');
        }
        return spaced.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>The name without case, spaces, punctuation or a remark in brackets.</summary>
    public static string Key(string name) =>
        string.Concat(WordsOf(name.IndexOfAny(['(', '[']) is > 0 and int remark ? name[..remark] : name));

    /// <summary>Whether the numbers under this name identify or locate an edge, and do not weigh it.</summary>
    public static bool IsLabel(string name) => WordsOf(name) is var words && (words.Length == 0 || words.Any(Labels.Contains));

    public static bool IsUsualWeight(string name) => WordsOf(name).Any(Weights.Contains);

    /// <summary>Whether a name could be that of an edge's end itself, and not of that end's time, place or rank.</summary>
    public static bool MayNameEnd(string name) => UnitOf(name) == Unit.None && !WordsOf(name).Any(word =>
        word is "date" or "rank" or "x" or "y" or "window" || Weights.Contains(word) || Latitude.Contains(word) || Longitude.Contains(word));

    /// <summary>Whether the name is that of an amount, whose values may all differ only by chance.</summary>
    public static bool IsMeasure(string name) =>
        WordsOf(name) is var words && !words.Any(Labels.Contains) && !words.Contains("name")
        && (UnitOf(name) != Unit.None || (words is [var only] && (Weights.Contains(only) || Measures.Contains(only))));

    /// <summary>Whether a cell labels a spreadsheet's row of totals: "Total", "Grand total", "Total (12 sites)".</summary>
    public static bool IsTotal(string cell) =>
        WordsOf(cell.Split('(')[0]) is [.., var last] words && words.Length <= 3 && Totals.Contains(last);

    /// <summary>A weight by its header. The names that Coppice itself uses lose their capitals.</summary>
    public static WeightColumn Weight(string name) =>
        new(name.ToLowerInvariant() is ("distance" or "length" or "weight" or "duration") and var usual ? usual : name, UnitOf(name))
        {
            HasHourlySpeed = WordsOf(name) is [.., "metre" or "meter"],
        };

    public static SiteColumn Column(string name, TextColumn values, bool decimalComma = false) =>
        new(name, values, decimalComma, UnitOf(name));

    /// <summary>The unit that a name ends in: <c>length_km</c>, <c>Stop (min)</c>.</summary>
    public static Unit UnitOf(string name) =>
        WordsOf(name).LastOrDefault() switch
        {
            "km" or "kms" or "kilometres" or "kilometers" => Unit.Kilometres,
            "m" or "metres" or "meters" or "metre" or "meter" => Unit.Metres,
            "mi" or "miles" => Unit.Miles,
            "hours" or "hrs" => Unit.Hours,
            "min" or "mins" or "minutes" => Unit.Minutes,
            "sec" or "secs" or "seconds" => Unit.Seconds,
            "s" when IsUsualWeight(name) || name is [.., ')' or ']'] => Unit.Seconds,
            "h" when IsUsualWeight(name) || name is [.., ')' or ']'] => Unit.Hours,
            _ => Unit.None,
        };
}
