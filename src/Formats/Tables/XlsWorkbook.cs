using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using ExcelDataReader;

namespace Coppice.Formats.Tables;

/// <summary>A workbook in the binary format of Excel 97 to 2003. The library gives its error cells as blanks.</summary>
internal sealed class XlsWorkbook : IWorkbook, IRowSource
{
    private readonly Input input;
    private readonly IExcelDataReader reader;
    private readonly List<(string Name, bool IsVisible)> sheets = [];
    private int line;

    public XlsWorkbook(Input input)
    {
        this.input = input;
        TextEncodings.AllowCodePages();
        var file = input.Whole();
        reader = Guarded(() => ExcelReaderFactory.CreateBinaryReader(file));
        do
            sheets.Add((reader.Name ?? "", reader.VisibleState == "visible"));
        while (Guarded(reader.NextResult));
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    public IRowSource Open(int sheet, bool padded) => Guarded(() =>
    {
        reader.Reset();
        while (sheet-- > 0)
            reader.NextResult();
        line = 0;
        return this;
    });

    public bool Read(Row row) => Guarded(() =>
    {
        if (!reader.Read())
            return false;
        input.CheckCells(++line, (long)line * reader.FieldCount);
        row.Begin(line);
        for (int column = 0; column < reader.FieldCount; column++)
            row.Add(Text(column));
        return true;
    });

    public void Dispose() => reader.Dispose();

    private string Text(int column) => reader.GetValue(column) switch
    {
        null => "",
        double number => SheetValues.Number(number, reader.GetNumberFormatString(column)),
        // Day zero marks a time with no date.
        DateTime time when time.Year < 1900 || time.Date == new DateTime(1904, 1, 1) => SheetValues.Duration(time.TimeOfDay.TotalDays),
        TimeSpan span => SheetValues.Duration(span.TotalDays),
        DateTime date => SheetValues.Date(date),
        var value => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>The library meets a damaged workbook with exceptions of every type.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException($"{input.Name}: This is not an Excel workbook, or it is damaged or has a password.", error);
        }
    }
}
