namespace Coppice.Formats.Reading;

/// <summary>A mileage chart gives each distance once, and leaves its other triangle blank or zero.</summary>
internal static class Triangles
{
    /// <summary>Fills the empty triangle from the other, in place, if the same one is empty in every matrix.</summary>
    public static void Mirror(Input input, double[][] matrices, int size)
    {
        bool upperIsEmpty = Array.TrueForAll(matrices, matrix => IsEmpty(matrix, size, upper: true));
        bool lowerIsEmpty = Array.TrueForAll(matrices, matrix => IsEmpty(matrix, size, upper: false));
        if (upperIsEmpty == lowerIsEmpty)
            return;
        foreach (double[] matrix in matrices)
        {
            for (int row = 0; row < size; row++)
            {
                for (int column = 0; column < row; column++)
                {
                    int lower = row * size + column, upper = column * size + row;
                    matrix[upperIsEmpty ? upper : lower] = matrix[upperIsEmpty ? lower : upper];
                }
            }
        }
        input.Warnings.Add($"Only the matrix's {(upperIsEmpty ? "lower" : "upper")} triangle is filled, so it is read for both directions.");
    }

    /// <summary>A mixture of blanks and zeros is not empty: there each has its own meaning.</summary>
    private static bool IsEmpty(double[] matrix, int size, bool upper) =>
        IsAll(0, matrix, size, upper) || IsAll(double.PositiveInfinity, matrix, size, upper);

    private static bool IsAll(double value, double[] matrix, int size, bool upper)
    {
        for (int row = 0; row < size; row++)
        {
            var cells = upper ? matrix.AsSpan(row * size + row + 1, size - row - 1) : matrix.AsSpan(row * size, row);
            if (cells.ContainsAnyExcept(value))
                return false;
        }
        return true;
    }
}
