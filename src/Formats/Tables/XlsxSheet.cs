using System.Globalization;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>The rows of one sheet of an xlsx workbook. An error cell is its text, such as <c>#N/A</c>.</summary>
/// <param name="width">The number of cells that every row is padded to.</param>
internal sealed class XlsxSheet(Input input, XlsxWorkbook workbook, XmlCursor xml, int width) : IRowSource, IDisposable
{
    /// <summary>A shared string up to this length is hardly longer than the markup that refers to it.</summary>
    private const int ShortString = 64;

    private readonly int sheetScope = xml.Scope;
    private int line;
    private long cells, repeatedBytes;

    public bool Read(Row row)
    {
        while (xml.NextInside(sheetScope))
        {
            if (xml.Name != "row")
                continue;
            line = int.TryParse(xml.Attribute("r"), CultureInfo.InvariantCulture, out int number) && number > line ? number : line + 1;
            row.Begin(line);
            int column = -1;
            for (int scope = xml.Scope; xml.NextChild(scope);)
            {
                if (xml.Name == "c")
                    ReadCell(row, column = ColumnOf(xml.Attribute("r"), column + 1));
            }
            PadTo(row, width);
            input.CheckCells(line, cells += row.Count);
            return true;
        }
        xml.Finish();
        return false;
    }

    public void Dispose() => xml.Dispose();

    private static void PadTo(Row row, int count)
    {
        while (row.Count < count)
            row.Add(""u8);
    }

    /// <summary>From 0, by the letters of a reference such as <c>AB12</c>. Cells come in order, and may leave the reference out.</summary>
    private int ColumnOf(string? reference, int next)
    {
        int number = 0;
        for (int at = 0; at < reference?.Length && char.IsAsciiLetter(reference[at]) && number <= DelimitedRows.MostColumns; at++)
            number = 26 * number + char.ToUpperInvariant(reference[at]) - 'A' + 1;
        int column = number == 0 ? next : number - 1;
        return column >= next && column < DelimitedRows.MostColumns
            ? column
            : throw input.Error(line, $"The workbook is damaged: the cell {Cell.Quote(reference ?? "")} is out of place.");
    }

    private void ReadCell(Row row, int column)
    {
        string? type = xml.Attribute("t"), style = xml.Attribute("s");
        string value = "", formula = "";
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Name == "v")
                value = xml.RawContent();
            else if (xml.Name == "is")
                value = XlsxWorkbook.ReadRichText(xml);
            else if (xml.Name == "f")
                formula = $"={xml.Content()}";
        }
        // A program that writes formulas may not work them out. Such a cell is not blank, though it has no value.
        if (value.Length == 0 && (formula.Length == 0 || type == "str"))
            return;
        PadTo(row, column);
        if (value.Length == 0)
            row.Add(formula);
        else if (type == "s")
            row.Add(Shared(value));
        else
            row.Add(Text(type, value, style));
    }

    private ReadOnlySpan<byte> Shared(string value)
    {
        if (!int.TryParse(value, CultureInfo.InvariantCulture, out int index) || index < 0 || index >= workbook.Strings.Count)
            throw input.Error(line, "The workbook is damaged: a cell refers to a text that it does not hold.");
        var text = workbook.Strings.Utf8(index);
        SizeLimits.CheckRepeated(input, repeatedBytes += Math.Max(0, text.Length - ShortString));
        return text;
    }

    private string Text(string? type, string value, string? style)
    {
        if (type == "b")
            return value is "1" or "true" ? bool.TrueString : bool.FalseString;
        if (type == "d" && DateTime.TryParse(value, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var date))
            return SheetValues.Date(date);
        if (type is not (null or "n") || !double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            return type == "str" ? XlsxWorkbook.Unescape(value) : value;
        var (kind, code) = workbook.Styles.ElementAtOrDefault(int.TryParse(style, CultureInfo.InvariantCulture, out int index) ? index : 0);
        return kind switch
        {
            NumberKind.Date => SheetValues.Date(number, workbook.CountsFrom1904),
            NumberKind.Duration => SheetValues.Duration(number),
            _ => SheetValues.Number(number, code),
        };
    }
}
