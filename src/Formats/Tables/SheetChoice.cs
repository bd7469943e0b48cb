using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>Finds the sheet of a workbook that is meant.</summary>
internal static class SheetChoice
{
    /// <summary>The sheet that <c>--sheet</c> names; else the one visible sheet with a header; else the only one with rows.</summary>
    public static int Of(Input input, IWorkbook workbook, Func<Row, bool> isHeader)
    {
        var sheets = workbook.Sheets;
        if (sheets.Count == 0)
            throw input.Error("The workbook has no sheets.");
        string names = Words.List(sheets.Select(sheet => Cell.Quote(sheet.Name)));
        if (input.Use(o => o with { Sheet = null }).Sheet is { } wanted)
        {
            int named = sheets.TakeWhile(sheet => !wanted.Equals(sheet.Name, StringComparison.OrdinalIgnoreCase)).Count();
            return named < sheets.Count ? named
                : int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number > 0 && number <= sheets.Count ? number - 1
                : throw input.Error($"There is no sheet {Cell.Quote(wanted)}; the workbook has {names}.");
        }
        if (sheets is [{ IsVisible: true }])
            return 0;

        List<int> withRows = [], withHeader = [];
        for (int sheet = 0; sheet < sheets.Count; sheet++)
        {
            var rows = sheets[sheet].IsVisible ? new Table(input, workbook.Open(sheet, padded: false)).Preview : [];
            if (rows.Count > 0)
                withRows.Add(sheet);
            if (rows.Any(isHeader))
                withHeader.Add(sheet);
        }
        var likely = withHeader.Count > 0 ? withHeader : withRows;
        return likely.Count > 1 ? throw input.Error($"The workbook has the sheets {names}; choose one with --sheet.") : likely.FirstOrDefault();
    }
}
