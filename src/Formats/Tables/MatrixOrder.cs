using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>Pairs a matrix's rows with its columns by their labels, since sorting a sheet moves the rows and leaves the columns.</summary>
/// <param name="above">The columns' labels; null where rows and columns can only be paired by position.</param>
internal sealed class MatrixOrder(Input input, string[]? above)
{
    private readonly List<int> columnOfRow = [];
    private Dictionary<string, int>? columnOfLabel;

    /// <summary>Whether the labels of the first rows are those of the columns: in order, or else each a different one of them.</summary>
    public static bool Matches(string[] beside, string[] above)
    {
        var unmatched = above.Select(Lookalikes.Plain).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return beside.Zip(above).All(pair => Lookalikes.AreAlike(pair.First, pair.Second))
            || (beside.Length == Math.Min(above.Length, Table.PreviewRows - 1) && beside.All(label => unmatched.Remove(Lookalikes.Plain(label))));
    }

    /// <returns>The column of the next row's site, counted from the first distance.</returns>
    public int Add(Row row, int labelColumn)
    {
        int column = columnOfRow.Count;
        if (above is not null && row.Text(labelColumn) is var label && !Lookalikes.AreAlike(label, above[column]))
        {
            columnOfLabel ??= above.Index().DistinctBy(entry => Lookalikes.Plain(entry.Item), StringComparer.OrdinalIgnoreCase)
                .ToDictionary(entry => Lookalikes.Plain(entry.Item), entry => entry.Index, StringComparer.OrdinalIgnoreCase);
            string expected = above[column];
            if (columnOfLabel.Count < above.Length || !columnOfLabel.TryGetValue(Lookalikes.Plain(label), out column))
                throw Mismatch(row, label, expected);
        }
        if (columnOfLabel is not null && columnOfRow.Contains(column))
            throw input.Error(row.Line, $"Two rows are labelled {Cell.Quote(above![column])}.");
        columnOfRow.Add(column);
        return column;
    }

    /// <summary>Puts the columns of a whole matrix in the order of its rows.</summary>
    public void Arrange(double[] cells)
    {
        int size = columnOfRow.Count;
        double[] asWritten = new double[size];
        for (int row = 0; columnOfLabel is not null && row < size; row++)
        {
            Array.Copy(cells, row * size, asWritten, 0, size);
            for (int site = 0; site < size; site++)
                cells[row * size + site] = asWritten[columnOfRow[site]];
        }
    }

    private InputException Mismatch(Row row, string label, string expected) => input.Error(
        row.Line, $"This row is labelled {Cell.Quote(label)}, but its column is {Cell.Quote(expected)}; rows and columns must list the same sites.");
}
