using System.Globalization;

namespace Coppice.Solvers;

/// <summary>Numbers, lists and text as messages to the user write them.</summary>
internal static class Words
{
    /// <summary>"1 site", "1,200 sites".</summary>
    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Number(double value) => value.ToString("G10", CultureInfo.InvariantCulture);

    /// <summary>A number with as many digits as a reader takes in.</summary>
    public static string Figure(double value) => value.ToString(
        Math.Abs(value) switch { >= 1e15 => "G4", >= 1000 => "N0", >= 100 => "0.#", >= 1 => "0.##", _ => "G3" }, CultureInfo.InvariantCulture);

    /// <summary>"12 km", or the bare number.</summary>
    public static string Amount(double value, Unit unit) => $"{Number(value)} {Quantity.Symbol(unit)}".TrimEnd();

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>A user's text with no line breaks or terminal controls.</summary>
    public static string OneLine(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)) : text;

    /// <summary>"a, b and c"; a long list ends in "and 12 more".</summary>
    public static string List(IEnumerable<string> items, string last = "and", int most = 16)
    {
        List<string> shown = [.. items];
        if (shown.Count > most)
            shown = [.. shown[..most], string.Create(CultureInfo.InvariantCulture, $"{shown.Count - most:N0} more")];
        return shown.Count < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} {last} {shown[^1]}";
    }
}
