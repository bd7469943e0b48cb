using System.Globalization;
using System.Text;
using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>Finds the encoding that a file shows or that an option names.</summary>
internal static class TextEncodings
{
    /// <summary>The encoding that a byte-order mark declares, or that the zeros of unmarked UTF-16 betray.</summary>
    public static Encoding? Marked(ReadOnlySpan<byte> head) => head switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <exception cref="InputException">There is no such encoding.</exception>
    public static Encoding Named(string name) => Find(name) ?? throw new InputException(
        $"There is no encoding {Cell.Quote(name)}; try utf-8, utf-16, windows-1252 or a code page's number.");

    /// <summary>By its name or its code page's number; null if there is no such encoding.</summary>
    public static Encoding? Find(string name)
    {
        AllowCodePages();
        try
        {
            var digits = name.AsSpan(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? 2 : 0);
            return int.TryParse(digits, CultureInfo.InvariantCulture, out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Equals("utf8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>What text is taken for when it is not UTF-8 and nothing says what it is. Gives the warning.</summary>
    public static Encoding Fallback(Input input)
    {
        var fallback = Named("windows-1252");
        input.Note("Encoding", fallback.WebName);
        input.Warnings.Add("The file is not UTF-8, so it is read as Windows-1252; if names look wrong, give --encoding.");
        return fallback;
    }

    /// <summary>.NET knows the Windows code pages only once their provider is registered.</summary>
    public static void AllowCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
}
