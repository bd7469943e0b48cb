using System.Buffers;
using System.Globalization;

namespace Coppice.Formats.Covers;

/// <summary>Text as a CSV cell that a spreadsheet will show and never run.</summary>
internal static class CsvCell
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");
    private static readonly SearchValues<char> NumberCharacters = SearchValues.Create("0123456789.,eE+-");

    /// <summary>Guarded, and quoted where any usual delimiter would otherwise split it.</summary>
    public static string Escape(string text, char delimiter = ',')
    {
        if (IsRisky(text))
            text = "'" + text;
        bool quote = IsNumber(text) ? text.Contains(delimiter, StringComparison.Ordinal) : text.AsSpan().ContainsAny(NeedQuotes);
        return quote ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Takes off the apostrophe that <see cref="Escape"/> put on.</summary>
    public static string Unguard(string text) => text.StartsWith('\'') && IsRisky(text) ? text[1..] : text;

    /// <summary>Whether it begins like a formula, under any apostrophes. A negative number does not.</summary>
    private static bool IsRisky(string text) =>
        text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] rest
            && !(rest[0] == '-' && IsNumber(rest));

    private static bool IsNumber(ReadOnlySpan<char> text) =>
        !text.ContainsAnyExcept(NumberCharacters)
            && double.TryParse(text, NumberStyles.Float | NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out _);
}
