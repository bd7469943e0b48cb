namespace Coppice.Formats.Json;

/// <summary>Python writes <c>NaN</c> and <c>Infinity</c> into JSON, which has no such words. They become blanks of the same length.</summary>
internal static class NonFiniteWords
{
    /// <summary>The length of a text without a last few letters that may be the start of such a word.</summary>
    public static int WholeLength(ReadOnlySpan<byte> text)
    {
        for (int kept = 1; kept < "Infinity".Length && kept <= text.Length; kept++)
        {
            if ("Infinity"u8.StartsWith(text[^kept..]) || "Na"u8.StartsWith(text[^kept..]))
                return text.Length - kept;
        }
        return text.Length;
    }

    /// <param name="text">It must begin outside any string.</param>
    public static void Blank(Span<byte> text)
    {
        if (text.IndexOf("NaN"u8) < 0 && text.IndexOf("Infinity"u8) < 0)
            return;
        bool inString = false;
        for (int at = 0; at < text.Length; at++)
        {
            if (text[at] == '"')
                inString = !inString;
            else if (inString)
                at += text[at] == '\\' ? 1 : 0;
            else if (text[at..].StartsWith("NaN"u8))
                Overwrite(text, ref at, "\"\" "u8);
            else if (text[at..].StartsWith("Infinity"u8))
                Overwrite(text, ref at, "null    "u8);
        }
    }

    private static void Overwrite(Span<byte> text, ref int at, ReadOnlySpan<byte> blank)
    {
        blank.CopyTo(text[at..]);
        at += blank.Length - 1;
    }
}
