using System.Globalization;

namespace Coppice.Formats.Geography;

/// <summary>A latitude or longitude as people write it: <c>55°10.2'N</c>, <c>W 3 42 13</c>, <c>7:20:06</c>, <c>33.9S</c>.</summary>
/// <param name="Degrees">Negative in the south and the west.</param>
/// <param name="Hemisphere">N, S, E or W; zero if no letter was written.</param>
internal readonly record struct Angle(double Degrees, char Hemisphere)
{
    private const int Longest = 48;
    private const string Hemispheres = "NSEWnsew";

    /// <summary>What may follow degrees, minutes or seconds, with the look-alikes that word processors put in.</summary>
    private const string Marks = "°º˚'′’´`\"″”: \u00A0dms";

    private static readonly string[] PairSeparators = [";", "|", "/", ", ", " ", ","];

    public bool IsLatitude => Hemisphere is 'N' or 'S';

    public bool IsLongitude => Hemisphere is 'E' or 'W';

    public static Angle? Parse(ReadOnlySpan<char> text)
    {
        text = text.Trim();
        if (text.Length is 0 or > Longest)
            return null;
        char hemisphere = TakeHemisphere(ref text);
        bool negative = text is ['-' or '\u2212', ..];
        if (negative && hemisphere is 'N' or 'E')
            return null;
        text = negative || text is ['+', ..] ? text[1..] : text;

        // Aviation writes 55-10-12N. Without the letter that would be a date.
        return Sexagesimal(text, hemisphere == '\0' ? Marks : Marks + "-") is { } degrees
            ? new Angle(negative || hemisphere is 'S' or 'W' ? -degrees : degrees, hemisphere)
            : null;
    }

    /// <summary>Two angles in the order written, perhaps in brackets, where the text can be cut in only one way.</summary>
    public static (Angle First, Angle Second)? ParsePair(ReadOnlySpan<char> text)
    {
        // Open-data portals put the pair in brackets after an address.
        if (text is [.., ')' or ']'] && text.LastIndexOfAny('(', '[') is >= 0 and int open)
            text = text[(open + 1)..^1].Trim();
        if (text.Length > 2 * Longest)
            return null;
        foreach (string separator in PairSeparators)
        {
            HashSet<(Angle, Angle)> readings = [];
            for (int at = 1; at < text.Length; at++)
            {
                if (text[at..].StartsWith(separator) && Parse(text[..at]) is { } first && Parse(text[(at + 1)..]) is { } second
                    && first.IsLatitude == second.IsLongitude && first.IsLongitude == second.IsLatitude)
                    readings.Add((first, second));
            }
            if (readings.Count > 0)
                return readings.Count == 1 ? readings.Single() : null;
        }
        return null;
    }

    private static char TakeHemisphere(ref ReadOnlySpan<char> text)
    {
        char letter = '\0';
        bool endsInSeconds = text[^1] == 's' && text.Contains('m');
        if (Hemispheres.Contains(text[0], StringComparison.Ordinal))
        {
            letter = text[0];
            text = text[1..].Trim();
        }
        else if (Hemispheres.Contains(text[^1], StringComparison.Ordinal) && !endsInSeconds)
        {
            letter = text[^1];
            text = text[..^1].Trim();
        }
        return char.ToUpperInvariant(letter);
    }

    /// <summary>Degrees, then perhaps minutes and seconds. Only the last may have a fraction.</summary>
    private static double? Sexagesimal(ReadOnlySpan<char> text, string marks)
    {
        double degrees = 0;
        for (int perDegree = 1; perDegree <= 3600; perDegree *= 60)
        {
            int end = text.IndexOfAny(marks) is >= 0 and int mark ? mark : text.Length;
            string digits = text[..end].ToString().Replace(',', '.');
            if (digits is not [>= '0' and <= '9' or '.', ..]
                || !double.TryParse(
                    digits, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out double value)
                || (perDegree > 1 && value > 60))
                return null;
            degrees += value / perDegree;
            text = text[end..].TrimStart(marks);
            if (text.IsEmpty)
                return degrees;
            if (digits.Contains('.', StringComparison.Ordinal))
                return null;
        }
        return null;
    }
}
