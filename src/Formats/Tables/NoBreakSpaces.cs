using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace Coppice.Formats.Tables;

/// <summary>A table that is copied from a web page or a PDF may have no-break spaces between its cells.</summary>
internal static partial class NoBreakSpaces
{
    public static ReadOnlySpan<byte> Utf8 => "\u00A0"u8;

    /// <summary>
    /// The line with plain spaces for those that separate cells. Where it has plain gaps too, a lone no-break space does what it is
    /// for, and keeps a name or a grouped number whole.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static ReadOnlySpan<byte> AsGaps(ReadOnlySpan<byte> line)
    {
        string text = Encoding.UTF8.GetString(line);
        return Encoding.UTF8.GetBytes(text.AsSpan().Trim().ContainsAny(' ', '\t')
            ? WideGap().Replace(text, match => match.Value.Replace('\u00A0', ' '))
            : text.Replace('\u00A0', ' '));
    }

    [GeneratedRegex(@"(?<![^\u00A0 \t])\u00A0+|\u00A0+(?![^\u00A0 \t])")]
    private static partial Regex WideGap();
}
