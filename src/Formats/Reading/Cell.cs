using System.Globalization;
using System.Text;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>One value of a file: as a number, and as a message quotes it.</summary>
internal static class Cell
{
    private const int MostDigits = 18;

    private static readonly double[] PowersOfTen =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a number with a decimal point. It may be infinite or NaN.</summary>
    public static bool TryNumber(ReadOnlySpan<byte> text, out double value) =>
        TryPlain(text, (byte)'.', out value) || double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    /// <summary>Whether the texts are 0, 1, 2 or 1, 2, 3 and so on.</summary>
    public static bool CountUp(IEnumerable<string> texts) =>
        texts.Select((text, index) => TryWhole(Encoding.UTF8.GetBytes(text), out long number) ? number - index : -1)
            .Distinct().ToArray() is [0 or 1];

    /// <summary>
    /// Reads digits around one decimal mark, several times faster than the runtime and to the same last bit; or declines.
    /// </summary>
    public static bool TryPlain(ReadOnlySpan<byte> text, byte mark, out double value)
    {
        value = 0;
        int first = text is [(byte)'-', ..] ? 1 : 0, point = -1;
        long digits = 0;
        for (int at = first; at < text.Length; at++)
        {
            uint digit = (uint)(text[at] - '0');
            if (digit <= 9)
                digits = 10 * digits + digit;
            else if (text[at] == mark && point < 0)
                point = at;
            else
                return false;
        }
        if (text.Length - first - (point < 0 ? 0 : 1) is 0 or > MostDigits)
            return false;

        // The power is exact, so the quotient is right if the digits are exact too. If not, the remainder corrects it,
        // unless the number lies so near the middle of two doubles that the correction's own error could decide.
        double power = PowersOfTen[point < 0 ? 0 : text.Length - 1 - point], rounded = digits, quotient = rounded / power;
        if (digits > 1L << 53)
        {
            double rest = (Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power;
            if (quotient + rest * (1 - 1e-9) != quotient + rest * (1 + 1e-9))
                return false;
            quotient += rest;
        }
        value = first == 1 && digits != 0 ? -quotient : quotient;
        return true;
    }

    public static bool TryWhole(ReadOnlySpan<byte> text, out long value) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out value);

    public static bool IsWeight(double value) => value is >= 0 and <= InstanceLimits.Magnitude;

    /// <summary>Whether it is infinity or NaN as programs write them, which is how they say that there is no way.</summary>
    public static bool MeansNoEdge(ReadOnlySpan<byte> text) =>
        text is [> (byte)'9' or (byte)'+', ..] && text.TrimStart((byte)'+') is var word
        && (Ascii.EqualsIgnoreCase(word, "inf"u8) || Ascii.EqualsIgnoreCase(word, "infinity"u8) || Ascii.EqualsIgnoreCase(word, "nan"u8)
            || word.SequenceEqual("∞"u8));

    public static bool IsCoordinate(double value) => Math.Abs(value) <= InstanceLimits.Magnitude;

    /// <summary>Why a text is no weight or coordinate, as the end of a sentence that begins "The distance".</summary>
    public static string Fault(ReadOnlySpan<byte> text, double value) =>
        text.IsEmpty ? "is blank"
        : value is < 0 and >= -InstanceLimits.Magnitude ? $"is negative ({Encoding.UTF8.GetString(text)})"
        : $"is {Quote(text)}, which is not a finite number";

    public static string Quote(ReadOnlySpan<byte> text) => Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 400)]));

    public static string Quote(string text) =>
        $"'{Words.OneLine(text.Length > 60 ? text[..(char.IsHighSurrogate(text[56]) ? 56 : 57)] + "..." : text)}'";
}
