using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>A square table of distances, with labels above it, beside it, both or neither.</summary>
/// <param name="Start">The index in the preview of its first row of distances.</param>
/// <param name="Left">The column of its first distances.</param>
/// <param name="Above">The labels of its columns, if it has them.</param>
/// <param name="Beside">Whether each row has a label left of its distances.</param>
internal sealed record MatrixTable(Table Table, int Start, int Left, int Size, string[]? Above, bool Beside)
{
    private const int MostLabelColumns = 8;

    private Input Input => Table.Input;

    /// <summary>The column of the rows' labels.</summary>
    private int LabelColumn { get; init; } = Left - 1;

    /// <summary>Where several columns describe each site, as a name and an address do, those columns.</summary>
    private int[] Describing { get; init; } = [];

    /// <summary>The column after the last that may be filled.</summary>
    private int Right => Math.Max(Left + Size, Describing.LastOrDefault() + 1);

    private IEnumerable<Row> Body => Table.Preview.Skip(Start);

    /// <summary>Null unless the table shows itself to be a matrix: by the same labels both ways, or by its diagonal.</summary>
    /// <param name="rival">How the table's header would have it read. Only matching labels outweigh that.</param>
    public static MatrixTable? Find(Table table, Plan? rival)
    {
        string? kind = table.Input.Options.Format?.ToLowerInvariant();
        if (kind is "points" or "edges" or ReadSettings.NodesFormat || table.Preview[^1].Filled == 0)
            return null;
        var rows = table.Preview;
        int margin = Enumerable.Range(0, rows[^1].Filled)
            .First(column => rows.Any(row => row.Filled > 1 && !row[column].IsEmpty) || column + 1 == rows[^1].Filled);
        for (int top = 0; top + 1 < rows.Count && top < (rival?.Start ?? rows.Count); top++)
        {
            if (((rival is null ? Described(table, top, margin) : null) ?? Labelled(table, top, margin)) is { } labelled)
                return labelled;
        }
        int start = rows.TakeWhile(row => row.Filled <= margin + 1 && IsText(row[row.Filled - 1])).Count();
        if (rival is not null || start == rows.Count)
            return null;

        var first = rows[start];
        bool beside = IsText(rows[^1][margin]);
        int left = margin + (beside ? 1 : 0);
        int width = first.Count == first.Filled ? first.Filled : rows.Skip(start).Max(row => row.Filled);
        var plain = new MatrixTable(table, start, left, width - left, null, beside);
        string[] labels = first.Texts()[Math.Min(left, first.Filled)..first.Filled];
        var headed = plain with { Start = start + 1, Size = labels.Length, Above = labels };
        bool hasText = Enumerable.Range(left, labels.Length).Count(column => IsText(first[column])) * 2 > labels.Length;
        var matrix = hasText || (Cell.CountUp(labels) && !plain.HasZeroDiagonal && headed.HasZeroDiagonal) ? headed : plain;
        bool isSquare = matrix.Size > 3
            || (matrix.Size == matrix.Body.Count() && matrix.Size > 1 && (matrix.Size > 2 || matrix.IsSymmetric));
        return matrix.Size > 0 && (kind == "matrix" || (isSquare && matrix.HasZeroDiagonal)) ? matrix : null;
    }

    public MatrixInstance Read()
    {
        int line = Table.Preview[Math.Max(0, Start - 1)].Line;
        if (Size > InstanceLimits.MatrixSites)
            throw Input.MatrixTooLarge(line);
        Input.Note("Format", "matrix");
        Input.Note("Ids", Beside || Above is not null ? $"the labels {(Beside ? "beside" : "above")} the matrix" : "numbers from 1");
        var cells = new NumberColumn(Input) { Values = { Expected = (long)Size * Size } };
        var labels = new TextColumn.Builder();
        var order = new MatrixOrder(Input, Beside ? Above : null);
        var descriptions = Array.ConvertAll(Describing, _ => new TextColumn.Builder());
        bool isLowerTriangle = Body.FirstOrDefault()?.Count <= Left + 1;
        List<int> lines = [];
        long infinite = 0;
        Table.Skip(Start);
        while (Table.Read() is { } row)
        {
            if (lines.Count == Size)
                throw Input.Error(
                    row.Line,
                    $"The matrix is not square: it has {Words.Count(Size, "column")}, and this is row {Size + 1}."
                    + (row.HasTotalLabel() ? " Remove the row of totals." : ""));
            infinite += ReadRow(row, order.Add(row, LabelColumn), cells, isLowerTriangle);
            labels.Add(Beside ? row[LabelColumn] : []);
            foreach (var (index, column) in Describing.Index())
                descriptions[index].Add(row[column]);
            lines.Add(row.Line);
        }
        if (lines.Count < Size)
            throw Input.Error(lines.LastOrDefault(line),
                $"The matrix is not square: it has {Words.Count(Size, "column")} but {Words.Count(lines.Count, "row")}.");
        bool decimalComma = NumberColumn.Settle(Table, cells);

        var ids = Beside ? labels.Build() : Above is not null ? TextColumn.Of(Above) : TextColumn.Numbered(Size);
        if (ids.IndexOf("") is >= 0 and int blank)
            throw Input.Error(Beside ? lines[blank] : line, "A label is blank.");
        Input.RequireDistinct(ids, site => Beside ? lines[site] : line);
        order.Arrange(cells.Values.Untrimmed);
        if (Beside && Above is not null && Array.Exists(Above, IsFraction))
            Input.Warnings.Add("The first row and column are read as labels, though they look like distances; if they are, put 0 in the corner.");
        if (Beside && ColumnNames.IsTotal(ids[Size - 1]) && Size > 2 && IsSumOfRow(cells.Values.Untrimmed.AsSpan(0, Size)))
            throw Input.Error(lines[^1], "The last row and column are totals, not a site; remove them.");
        SiteColumn[] columns = [.. Describing.Select(
            (column, index) => ColumnNames.Column(new Header(Table.Preview[Start - 1])[column], descriptions[index].Build(), decimalComma))];
        // A triangle that says "inf" throughout has not been left blank: travel is one way.
        bool mayBeTriangular = infinite < Size * (Size - 1L) / 2;
        return Assemble.Matrix(Input, ids, [new WeightColumn("distance")], [cells.Values.ToArray()], null, columns, mayBeTriangular);
    }

    private bool HasZeroDiagonal => Body.Any() && Body.Take(Size).Select((row, index) => IsZero(row[Left + index])).All(zero => zero);

    private bool IsSymmetric => Table.Preview[Start][Left + 1].SequenceEqual(Table.Preview[Start + 1][Left]);

    private static bool IsSumOfRow(ReadOnlySpan<double> row) =>
        Math.Abs(row[..^1].ToArray().Where(double.IsFinite).Sum() - row[^1]) <= 1e-3 * row[^1];

    /// <summary>
    /// A matrix whose distances have columns of text before or after them, or both, one of which repeats the labels above the distances.
    /// Before them, such a column may also hold numbers.
    /// </summary>
    private static MatrixTable? Described(Table table, int top, int margin)
    {
        var head = table.Preview[top];
        var body = table.Preview.Skip(top + 1).ToList();
        int end = Math.Clamp(body.Max(row => row.Filled), head.Filled, head.Count), right = end;
        while (right > Math.Max(margin, end - MostLabelColumns) && IsDescription(right - 1))
            right--;
        if (body.Count < 2 || (right == end && NumberColumn.IsNumber(head[margin])))
            return null;
        for (int left = margin + (right < end ? 0 : 2); left <= margin + MostLabelColumns && left + 1 < right; left++)
        {
            if (left > margin + 1 && !IsText(head[left - 1]))
                return null;
            int[] describing = [.. Enumerable.Range(margin, left - margin), .. Enumerable.Range(right, end - right)];
            string[] above = head.Texts()[left..right];
            foreach (int label in describing)
            {
                if (MatrixOrder.Matches([.. body.Take(above.Length).Select(row => row.Text(label))], above)
                    && !describing.Any(column => column != label && NamesSite(column, label)))
                    return new MatrixTable(table, top + 1, left, above.Length, above, Beside: true) { LabelColumn = label, Describing = describing };
            }
        }
        return null;

        bool IsDescription(int column) => body.Exists(row => IsText(row[column])) && !body.Exists(row => NumberColumn.IsNumber(row[column]));

        // Such a column holds distances, whatever is in its cells.
        bool NamesSite(int column, int label) => !head[column].IsEmpty && body.Exists(row => Lookalikes.AreAlike(row.Text(label), head.Text(column)));
    }

    private static MatrixTable? Labelled(Table table, int top, int margin)
    {
        var (head, next) = (table.Preview[top], table.Preview[top + 1]);
        if (head.Filled < margin + 2 || NumberColumn.IsNumber(head[margin]))
            return null;
        // R writes no corner cell above the rows' labels.
        bool cornerless = next.Count == head.Count + 1 && head[margin].SequenceEqual(next[margin]);
        string[] labels = head.Texts()[(cornerless ? margin : margin + 1)..head.Filled];
        var matrix = new MatrixTable(table, top + 1, margin + 1, labels.Length, labels, Beside: true);
        // Most rows must match, not all: a matrix with one wrong label is then refused as a matrix.
        var beside = matrix.Body.Select(row => Lookalikes.Plain(row.Text(margin))).ToHashSet(StringComparer.OrdinalIgnoreCase);
        int matched = labels.Count(label => beside.Contains(Lookalikes.Plain(label)));
        if (matched * 2 <= Math.Max(2, matrix.Body.Count()))
            return null;
        // With no labels and no number on the diagonal, a symmetric matrix's first row also matches its first column.
        bool isDiagonal = IsMissing(head[margin]) && head[margin].SequenceEqual(next[margin + 1]);
        return isDiagonal && !IsText(next[margin]) && !Cell.CountUp(labels) ? null : matrix;
    }

    private static bool IsFraction(string label) => Cell.TryNumber(Encoding.UTF8.GetBytes(label), out double value) && value % 1 > 0;

    private static bool IsMissing(ReadOnlySpan<byte> cell) =>
        cell.IsEmpty || cell is [(byte)'-'] || Ascii.EqualsIgnoreCase(cell, "null"u8) || cell.SequenceEqual("NA"u8)
        || Cell.MeansNoEdge(cell);

    private static bool IsText(ReadOnlySpan<byte> cell) => !IsMissing(cell) && !NumberColumn.IsNumber(cell);

    private static bool IsZero(ReadOnlySpan<byte> cell) => IsMissing(cell) || Spelling.Read(cell) is { IsNumber: true, Value: 0 };

    /// <param name="site">Which of the row's distances is that to itself.</param>
    /// <param name="isLowerTriangle">Whether each row may end at the diagonal.</param>
    /// <returns>How many cells off the diagonal are written as infinity.</returns>
    private int ReadRow(Row row, int site, NumberColumn cells, bool isLowerTriangle)
    {
        if (row.Count < Left + (isLowerTriangle ? site : Size) || row.Filled > Right)
        {
            int count = Math.Max(0, (row.Count < Left + Size ? row.Count : row.Filled - (Right - Left - Size)) - Left);
            throw Input.Error(row.Line, $"The matrix is ragged: this row has {Words.Count(count, "distance")}, not {Size}.");
        }
        for (int column = 0; column < Math.Min(Left, Describing.FirstOrDefault(Beside ? LabelColumn : Left)); column++)
        {
            if (!row[column].IsEmpty)
                throw Input.Error(row.Line, $"{Cell.Quote(row[column])} stands left of the matrix.");
        }
        int infinite = 0;
        for (int column = 0; column < Size; column++)
        {
            var cell = row[Left + column];
            infinite += column != site && Cell.MeansNoEdge(cell) && !Ascii.EqualsIgnoreCase(cell, "nan"u8) ? 1 : 0;
            if (column == site || IsMissing(cell))
                cells.Values.Add(double.PositiveInfinity);
            else if (!cells.TryAdd(cell, row.Line, out double value) || !Cell.IsWeight(value))
                throw Input.Error(row.Line, $"The distance in column {Left + column + 1} {Cell.Fault(cell, value)}.");
        }
        return infinite;
    }
}
