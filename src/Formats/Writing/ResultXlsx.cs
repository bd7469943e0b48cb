using System.Globalization;
using Coppice.Formats.Json;
using Coppice.Solvers;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Coppice.Formats.Writing;

/// <summary>A workbook: a sheet that sums the result up, then the CSV's table. Text is stored as text, so no cell can be a formula.</summary>
internal sealed class ResultXlsx(Spreadsheet workbook, Solved solved)
{
    /// <summary>A sheet has 1,048,576 rows. The rest are left for headers and figures.</summary>
    public const int MostSites = 1_048_000;

    private const int LongestCell = 32_767, MostDigits = 15, ColumnWidth = 16, SizedColumns = 40;

    private readonly StyleId bold = workbook.AddStyle(new Style { Font = { Bold = true } });
    private readonly bool decimalComma = solved.Instance.SiteColumns.Any(column => column.DecimalComma);

    public static void Write(Stream stream, Solved solved)
    {
        using var workbook = Wait(Spreadsheet.CreateNewAsync(stream));
        var writer = new ResultXlsx(workbook, solved);
        writer.WriteSummary();
        writer.WriteStops();
        Wait(workbook.FinishAsync());
    }

    // The library has only asynchronous calls, and the other formats' writers block too.
    private static T Wait<T>(ValueTask<T> task) => task.AsTask().GetAwaiter().GetResult();

    private static void Wait(ValueTask task) => task.AsTask().GetAwaiter().GetResult();

    private static Cell Text(string text, StyleId? style = null)
    {
        int length = text.Length <= LongestCell ? text.Length : LongestCell - (char.IsHighSurrogate(text[LongestCell - 1]) ? 1 : 0);
        return new Cell(length == 0 ? null : XmlWriting.Writable(text[..length]), style);
    }

    private static Cell Number(double value) => double.IsFinite(value) ? new Cell(value) : default;

    private void WriteSummary()
    {
        var result = solved.Result;
        BeginSheet("Summary", frozenRows: null);
        Add([Text($"{solved.Title}: {solved.Headline}", bold)]);
        if (result.Reason is not null)
            Add([Text(result.Reason)]);
        foreach (var (label, figure) in solved.Figures)
            Add([Text(label), Text(figure)]);
        foreach (string warning in result.Warnings)
            Add([Text("Warning"), Text(warning)]);
        if (result.HasCover)
            WriteParts();
        if (result.Skipped.Count == 0)
            return;
        Add([]);
        Add([Text("Skipped", bold), Text("reason", bold)]);
        foreach (var skipped in result.Skipped)
            Add([Text(solved.Instance.NodeIds[skipped.Site]), Text(skipped.Reason)]);
    }

    private void WriteParts()
    {
        var parts = solved.Result.Parts;
        string[] weights = [.. solved.Weights.Except([Problem.Sites])];
        string[] bounds = [.. parts.SelectMany(part => part.Bounds.Keys).Distinct()];
        bool hasDepots = solved.Depots.Length > 0;
        string[] header =
        [
            solved.Result.Shape.Name(), .. hasDepots ? ["depot"] : (string[])[], "sites",
            .. weights.Select(weight => WithUnit(weight, weight)), .. bounds.Select(weight => WithUnit($"{weight} bound", weight)),
        ];
        Add([]);
        Add([.. header.Select(name => Text(name, bold))]);
        foreach (var (index, part) in parts.Index())
        {
            Cell[] depot = hasDepots ? [Text(solved.Instance.NodeIds[solved.DepotOf(part)])] : [];
            Add([
                Number(solved.NumberOf(index)), .. depot, Number(part.Sites.Length), .. weights.Select(weight => Number(part.Weights[weight])),
                .. bounds.Select(weight => Number(part.Bounds.GetValueOrDefault(weight, double.NaN)))]);
        }
        Cell[] noDepot = hasDepots ? [default] : [];
        Add([
            Text("Total", bold), .. noDepot, Number(parts.Sum(part => part.Sites.Length)),
            .. weights.Select(weight => Number(parts.Sum(part => part.Weights[weight])))]);

        string WithUnit(string name, string weight) => solved.UnitOf(weight) is { Length: > 0 } unit ? $"{name} ({unit})" : name;
    }

    private void WriteStops()
    {
        BeginSheet("Stops", frozenRows: 1);
        bool[]? holdsIds = null;
        ResultCsv.WriteRows(solved, row =>
        {
            var cells = new Cell[row.Length];
            for (int column = 0; column < cells.Length; column++)
                cells[column] = holdsIds is null ? Text(row[column], bold) : holdsIds[column] ? Text(row[column]) : Value(row[column]);
            holdsIds ??= Array.ConvertAll(
                row.ToArray(), name => name is "id" or "parent" or "depot" or "via" or "via_back" or "edge_ids" or "edge_ids_back"
                    || (name is "from" or "to" && solved.Streets is not null));
            Add(cells);
        });
    }

    /// <summary>A number where a spreadsheet would keep all that the text says. A postcode's zeros and a long code stay text.</summary>
    private Cell Value(string text)
    {
        string plain = decimalComma ? text.Replace(',', '.') : text;
        var digits = plain.AsSpan(plain.StartsWith('-') ? 1 : 0);
        bool isPlain = digits is [>= '1' and <= '9', ..] or ['0'] or ['0', '.', ..] && digits[^1] != '.'
            && (digits.Length <= MostDigits || digits.Contains('.')) && !(decimalComma && text.Contains('.', StringComparison.Ordinal));
        const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint;
        return isPlain && double.TryParse(plain, Styles, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? Number(number)
            : Text(text);
    }

    private void BeginSheet(string name, int? frozenRows)
    {
        var options = new WorksheetOptions { FrozenRows = frozenRows };
        for (int column = 1; column <= SizedColumns; column++)
            options.Column(column).Width = ColumnWidth;
        Wait(workbook.StartWorksheetAsync(name, options));
    }

    private void Add(Cell[] row) => Wait(workbook.AddRowAsync(row));
}
