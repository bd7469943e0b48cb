namespace Coppice.Formats.Tables;

/// <summary>The sheets of an xlsx or xls file.</summary>
internal interface IWorkbook : IDisposable
{
    IReadOnlyList<(string Name, bool IsVisible)> Sheets { get; }

    /// <summary>A sheet's rows, valid until another sheet is opened.</summary>
    /// <param name="padded">Whether every row must be as wide as the widest, which may take a pass over the sheet.</param>
    IRowSource Open(int sheet, bool padded);
}
