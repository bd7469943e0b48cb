using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>Finds what separates a table's cells.</summary>
internal static class Delimiters
{
    /// <summary>In order of preference: a comma may also be a decimal mark, and a space may be inside a name.</summary>
    private const string Usual = "\t;,| ";

    public static string Name(char delimiter) => delimiter switch
    {
        '\t' => "tab",
        ';' => "semicolon",
        ',' => "comma",
        ' ' => "space",
        _ => delimiter.ToString(),
    };

    /// <summary>
    /// The option's; else Excel's <c>sep=</c>; else one that shows a known header; else one that leaves WKT whole, though
    /// that holds spaces, commas and semicolons; else the one that cuts most rows alike.
    /// </summary>
    public static char Of(Input input, Func<Row, bool> isHeader)
    {
        if (input.Use(o => o with { Delimiter = null }).Delimiter is { } given)
            return Named(given);
        if (input.Text.Head.StartsWith("sep="u8) && input.Text.Head[4..] is [< 128 and var declared, (byte)'\r' or (byte)'\n', ..])
            return (char)declared;

        var (best, bestRows) = (',', 0);
        char? keepsGeometry = null;
        foreach (char delimiter in Usual)
        {
            // With commas absent, one column of WKT must still be seen whole before spaces are tried.
            if (delimiter != ',' && !input.Text.Head.Contains((byte)delimiter)
                && (delimiter != ' ' || input.Text.Head.IndexOf(NoBreakSpaces.Utf8) < 0))
                continue;
            var rows = Sample(input, delimiter);
            if (rows.Exists(row => isHeader(row)) && (delimiter != ' ' || bestRows < 2))
                return delimiter;
            if (rows.Exists(row => row.Count == rows[0].Count && GeometryTable.HoldsWellKnown(row)))
                keepsGeometry ??= delimiter;
            int alike = rows.Where(row => row.Count > 1).CountBy(row => row.Count).Select(width => width.Value).DefaultIfEmpty().Max();
            if (alike > (delimiter is ' ' or '|' ? 2 * bestRows : bestRows + bestRows / 2))
                (best, bestRows) = (delimiter, alike);
        }
        return keepsGeometry ?? best;
    }

    private static char Named(string name)
    {
        foreach (char delimiter in Usual)
        {
            if (Name(delimiter).Equals(name, StringComparison.OrdinalIgnoreCase))
                return delimiter;
        }
        return name == @"\t" ? '\t' : name is [< '\x7F' and not ('"' or '\r' or '\n') and var only] ? only : throw new InputException(
            $"The delimiter must be one ASCII character, tab or space, not {Cell.Quote(name)}.");
    }

    private static List<Row> Sample(Input input, char delimiter)
    {
        List<Row> rows = [];
        var source = new DelimitedRows(input.Text.Sample(), input, delimiter);
        try
        {
            for (var row = new Row(); rows.Count < Table.PreviewRows && source.Read(row) && row.Fault is null; row = new Row())
            {
                if (row.Filled > 0)
                    rows.Add(row);
            }
        }
        catch (InputException)
        {
            // The sample's end may cut a quoted cell. The rows before it are evidence enough.
        }
        return rows;
    }
}
