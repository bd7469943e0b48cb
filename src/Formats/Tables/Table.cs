using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>A table's rows that are not empty. The first few can be looked at before they are read.</summary>
internal sealed class Table
{
    public const int PreviewRows = 40;

    public const string IsTotal = "The row is a total, not a site or an edge.";

    /// <summary>Twice the rows of a sheet, all of which a spreadsheet may save though they are empty.</summary>
    private const int MostEmptyRows = 1 << 21;

    private readonly IRowSource source;
    private readonly List<Row> preview = [];
    private readonly Row current = new();
    private readonly Tally shortRows = new();
    private int next;

    /// <param name="delimiter">Zero where the table is not text.</param>
    public Table(Input input, IRowSource source, char delimiter = '\0')
    {
        (Input, this.source, Delimiter) = (input, source, delimiter);
        for (var row = new Row(); preview.Count < PreviewRows && Fill(row); row = new Row())
            preview.Add(row);
    }

    public Input Input { get; }

    public char Delimiter { get; }

    public IReadOnlyList<Row> Preview => preview;

    /// <summary>Passes over the first rows of the preview: titles and the header.</summary>
    public void Skip(int rows) => next = rows;

    /// <summary>The next row, valid until the one after it is read; null at the end.</summary>
    public Row? Read() => Next() is var row && row?.Fault is { } fault ? throw Input.Error(row.Line, fault) : row;

    /// <summary>The next row that is not bad. One that is wider than the header is: its cells would be under the wrong names.</summary>
    public Row? Read(Header header)
    {
        while (Next() is { } row)
        {
            if (row.Fault is not null || row.Filled > header.Count)
            {
                Input.BadRows.Add(row.Line, row.Fault ?? $"The row has {row.Filled} cells, but the table has {header.Count} columns."
                    + (Delimiter == ',' ? " A name or number with a comma in it must be in quotation marks." : ""));
                continue;
            }
            if (row.Count < header.Filled)
                shortRows.Add(row.Line);
            return row;
        }
        if (shortRows.Count > 0)
            Input.Warnings.Add(
                $"{Words.Count(shortRows.Count, "row")} with fewer cells than the header, "
                + $"first on {Input.Place(shortRows.FirstLine)}; the last cells count as blank.");
        return null;
    }

    /// <summary>Treats a row as bad. A row of totals is called that, whatever is wrong with its cells.</summary>
    public void Reject(Row row, string fault) => Input.BadRows.Add(row.Line, row.HasTotalLabel() ? IsTotal : fault);

    private Row? Next() => next < preview.Count ? preview[next++] : Fill(current) ? current : null;

    private bool Fill(Row row)
    {
        for (int empty = 0; source.Read(row); empty++)
        {
            if (row.Filled > 0)
                return true;
            if (empty == MostEmptyRows)
                throw Input.TooMany(row.Line, MostEmptyRows, "consecutive empty row");
        }
        return false;
    }
}
