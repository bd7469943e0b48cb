using System.Globalization;
using System.Text.RegularExpressions;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>What a cell's number format makes of its number.</summary>
internal enum NumberKind
{
    Plain,
    Date,

    /// <summary>A time with no date, which is how people enter durations.</summary>
    Duration,
}

/// <summary>A sheet's numbers and dates as the text of a table's cells.</summary>
internal static partial class SheetValues
{
    private const int MostPadding = 32;

    /// <summary>A postcode is stored as 501, and shown as 00501 by a format of zeros.</summary>
    public static string Number(double number, string? format) =>
        double.IsInteger(number) && format is { Length: > 1 and <= MostPadding } && !format.AsSpan().ContainsAnyExcept('0')
            ? number.ToString(format, CultureInfo.InvariantCulture)
            : number.ToString(CultureInfo.InvariantCulture);

    public static string Duration(double days) => new Quantity(Math.Round(days * 24 * 60, 4), Unit.Minutes).ToString();

    public static string Date(DateTime date) => date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture);

    /// <summary>A date from its count of days, in either of Excel's two systems.</summary>
    public static string Date(double days, bool from1904)
    {
        const int DaysTo1904 = 1462, PhantomLeapDay = 60, LastDay = 2_950_000;
        if (days is not (>= 0 and < LastDay))
            return Number(days, format: null);
        if (days < 1 && !from1904)
            return Duration(days);
        // The 1900 system counts a 29 February 1900, which did not exist.
        days += from1904 ? DaysTo1904 : days < PhantomLeapDay ? 1 : 0;
        return Date(DateTime.FromOADate(0).AddSeconds(Math.Round(days * 24 * 3600)));
    }

    /// <param name="id">The format's number. Those below 164 are built in, and the file need not give their code.</param>
    public static NumberKind KindOf(int id, string? code)
    {
        if (code is null)
        {
            return id is (>= 18 and <= 21) or (>= 45 and <= 47) ? NumberKind.Duration
                : id is (>= 14 and <= 22) or (>= 27 and <= 36) or (>= 50 and <= 58) ? NumberKind.Date
                : NumberKind.Plain;
        }
        var letters = Literals().Replace(code, "").ToLowerInvariant().AsSpan();
        return letters.ContainsAny("0#?") && !letters.Contains("s.0", StringComparison.Ordinal) ? NumberKind.Plain
            : letters.ContainsAny('y', 'd') ? NumberKind.Date
            : letters.ContainsAny('h', 's') || letters.Contains("[m", StringComparison.Ordinal) ? NumberKind.Duration
            : letters.Contains('m') ? NumberKind.Date
            : NumberKind.Plain;
    }

    /// <summary>Quoted and escaped text, padding, and colours, locales and conditions in brackets; but not <c>[h]</c> or <c>[mm]</c>.</summary>
    [GeneratedRegex("""
        "[^"]*"|[\\_*].|\[(?![hms]{1,2}\])[^\]\[]*\]|General|Standard
        """, RegexOptions.IgnoreCase)]
    private static partial Regex Literals();
}
