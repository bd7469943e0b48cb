using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tsplib;

/// <summary>EDGE_WEIGHT_SECTION in any of its nine layouts. A triangle by columns is the opposite triangle by rows.</summary>
internal sealed class WeightSection
{
    private readonly Input input;
    private readonly int size;
    private readonly string layout;
    private readonly bool below, diagonal, above;
    private readonly GrowableArray<double> values;

    public WeightSection(Input input, int line, int size, string? layout)
    {
        (this.input, this.size, this.layout) = (input, size, layout ?? "");
        if (size > InstanceLimits.MatrixSites)
            throw input.MatrixTooLarge(line);
        (below, diagonal, above) = layout switch
        {
            "FULL_MATRIX" => (true, true, true),
            "UPPER_ROW" or "LOWER_COL" => (false, false, true),
            "LOWER_ROW" or "UPPER_COL" => (true, false, false),
            "UPPER_DIAG_ROW" or "LOWER_DIAG_COL" => (false, true, true),
            "LOWER_DIAG_ROW" or "UPPER_DIAG_COL" => (true, true, false),
            null => throw input.Error(line, "EDGE_WEIGHT_FORMAT must come before EDGE_WEIGHT_SECTION."),
            _ => throw input.Error(line, $"EDGE_WEIGHT_FORMAT {Cell.Quote(layout)} is not one of TSPLIB's matrix layouts."),
        };
        values = new() { Expected = size * (size - 1) / (below && above ? 1 : 2) + (diagonal ? size : 0) };
    }

    public void Add(ReadOnlySpan<byte> text, int line)
    {
        while (LineReader.Word(ref text) is { IsEmpty: false } word)
        {
            if (values.Count == values.Expected)
                throw input.Error(line, $"There are too many weights: {Need()}.");
            bool onDiagonal = below && above && values.Count % (size + 1) == 0;
            if (!Cell.TryNumber(word, out double value) || !(onDiagonal || Cell.IsWeight(value)))
                throw input.Error(line, $"A weight {Cell.Fault(word, value)}.");
            values.Add(value);
        }
    }

    public double[] Matrix(int line)
    {
        if (values.Count < values.Expected)
            throw input.Error(line, $"The matrix ends after {Words.Count(values.Count, "weight")}: {Need()}.");
        if (below && above)
            return values.ToArray();
        double[] matrix = new double[size * size];
        for (int row = 0, next = 0, skip = diagonal ? 0 : 1; row < size; row++)
        {
            for (int column = below ? 0 : row + skip; column < (above ? size : row + 1 - skip); column++)
                matrix[row * size + column] = matrix[column * size + row] = values[next++];
        }
        return matrix;
    }

    private string Need() => $"{layout} with DIMENSION {size} has {Words.Count(values.Expected, "weight")}";
}
