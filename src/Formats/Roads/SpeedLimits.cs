using System.Globalization;
using System.Text.RegularExpressions;

namespace Coppice.Formats.Roads;

/// <summary>Reads OpenStreetMap's <c>maxspeed</c>.</summary>
internal static partial class SpeedLimits
{
    private const double Mph = 1.609344, Knot = 1.852;

    /// <summary>Limits that are given by kind of road, as in <c>DE:urban</c>. Countries differ a little; these are the usual values.</summary>
    private static readonly Dictionary<string, double> Implicit = new()
    {
        ["walk"] = 6,
        ["living_street"] = 10,
        ["bicycle_road"] = 30,
        ["urban"] = 50,
        ["rural"] = 90,
        ["trunk"] = 100,
        ["motorway"] = 120,
        ["none"] = 130,
        ["nsl_restricted"] = 30 * Mph,
        ["nsl_single"] = 60 * Mph,
        ["nsl_dual"] = 70 * Mph,
    };

    /// <summary>In km/h; the lowest of a list such as <c>50;30</c>. Null for a value that gives no speed, such as <c>signals</c>.</summary>
    public static double? Parse(string? text) => text?.ToLowerInvariant().Split([';', '|'], StringSplitOptions.TrimEntries).Min(One);

    private static double? One(string text)
    {
        if (Implicit.TryGetValue(text[(text.LastIndexOf(':') + 1)..], out double usual))
            return usual;
        if (Numbered().Match(text) is not { Success: true, Groups: var groups })
            return null;
        double factor = groups["unit"].Value == "mph" || groups["country"].Value is "gb" or "uk" ? Mph
            : groups["unit"].Value is ['k', 'n', ..] ? Knot
            : 1;
        return factor * double.Parse(groups["number"].ValueSpan, CultureInfo.InvariantCulture) is >= 1 and var speed ? speed : null;
    }

    [GeneratedRegex(@"^(?:(?<country>[a-z]{2}):zone:?)?(?<number>[0-9]{1,3}(?:\.[0-9]+)?) *(?<unit>mph|knots|kn|km/h|kmh|kph)?$")]
    private static partial Regex Numbered();
}
