using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>Reads delimited text or a workbook as points, an edge list or a matrix.</summary>
internal static class TableReader
{
    /// <summary>Whether the file begins with a row of cells, whatever its name says.</summary>
    public static bool Recognises(Input input) =>
        input.Head().Split('\n', 2)[0] is [not ('{' or '[' or '<'), ..] line && line.AsSpan().ContainsAny(",;\t")
            && !line.Contains(':', StringComparison.Ordinal);

    public static Instance Read(Input input)
    {
        var planner = new Planner(input);
        using var rows = Open(input, planner.IsHeader, out var table);
        return Read(table, planner);
    }

    /// <returns>What to dispose of when the table has been read, if anything.</returns>
    public static IDisposable? Open(Input input, Func<Row, bool> isHeader, out Table table)
    {
        if (input.IsWorkbook)
        {
            IWorkbook workbook = input.Archive is { } archive ? new XlsxWorkbook(input, archive) : new XlsWorkbook(input);
            int sheet = SheetChoice.Of(input, workbook, isHeader);
            input.Note("Sheet", workbook.Sheets[sheet].Name);
            table = new Table(input, workbook.Open(sheet, padded: true));
            return workbook;
        }
        char delimiter = Delimiters.Of(input, isHeader);
        input.Note("Delimiter", Delimiters.Name(delimiter));
        table = new Table(input, new DelimitedRows(input.Text, input, delimiter), delimiter);
        return null;
    }

    public static Instance Read(Table table, Planner planner)
    {
        var input = table.Input;
        if (table.Preview.Count == 0)
            throw input.Error("The table has no rows.");
        if (GeometryTable.Asked(table) is { } asked)
            return asked.Read();
        var plan = planner.ByName(table);
        // The sites of a matrix may be called x and y.
        if (MatrixTable.Find(table, plan) is { } matrix)
            return matrix.Read();
        if (plan is null && GeometryTable.Find(table) is { } geometries)
            return geometries.Read();
        plan ??= planner.ByShape(table);
        if (plan is null)
            return input.Options.IsNodes ? ColumnsTable.Read(table) : throw NotUnderstood(table);
        if (plan.Start == table.Preview.Count)
            throw input.Error(table.Preview[^1].Line, "The table has a header but no rows.");
        input.Note("First row", input.Place(table.Preview[plan.Start].Line));
        table.Skip(plan.Start);
        return plan.Pair == Pair.FromTo ? EdgeTable.Read(table, plan) : PointTable.Read(table, plan);
    }

    private static InputException NotUnderstood(Table table)
    {
        if (table.Preview.FirstOrDefault(row => row.Fault is not null) is { } broken)
            return table.Input.Error(broken.Line, broken.Fault!);
        var widest = table.Preview.MaxBy(row => row.Filled)!;
        return table.Input.Error(widest.Line, NumberColumn.IsNumber(widest[widest.Filled - 1])
            ? "The table has no header, and could be read in several ways. Add a header, or give --input-format points, edges or matrix, "
                + "or columns by number (--lat-column 2 --lon-column 3)."
            : $"No columns are called latitude and longitude, x and y, or from and to; there {(widest.Count == 1 ? "is" : "are")} "
                + $"{new Header(widest).Listed()}. Name them with --lat-column and --lon-column, "
                + "--x-column and --y-column, or --from-column and --to-column. Addresses must be geocoded first. "
                + "Columns alone can serve as --nodes, or be uploaded with input-format=nodes.");
    }
}
