namespace Coppice.Solvers.Instances;

/// <summary>Nodes with a full matrix for each weight, row after row. A pair that lacks one weight (infinity) lacks them all.</summary>
internal sealed class MatrixInstance : Instance
{
    /// <summary>Pairs are visited in squares of this side, so that both a cell and its mirror image stay in the cache.</summary>
    private const int Tile = 64;

    /// <param name="matrices">Symmetric, with a zero diagonal.</param>
    public MatrixInstance(TextColumn ids, WeightColumn[] weights, double[][] matrices)
        : base(ids, weights) => Matrices = matrices;

    private MatrixInstance(MatrixInstance source, double[][] matrices)
        : base(source)
    {
        Matrices = matrices;
        AsWritten = source.AsWritten;
    }

    public double[][] Matrices { get; }

    /// <summary>The matrices with each direction as the input gives it; null where the two never differ.</summary>
    public double[][]? AsWritten { get; init; }

    /// <summary>Whether the directions differed, but the instance was stored in version 1, which kept only the larger.</summary>
    public bool HasLostDirections { get; init; }

    /// <summary>Whether its cells are known to be the lengths of shortest paths, so that the triangle inequality needs no test.</summary>
    public bool IsMetric { get; init; }

    internal override bool IsDirected => Matrices == AsWritten;

    internal override bool DirectionsDiffer => AsWritten is not null || HasLostDirections;

    /// <summary>An instance in which the larger direction counts. Its warnings are the reader's own, followed by those on that.</summary>
    /// <param name="matrices">As the input gives them. The instance takes them over.</param>
    public static MatrixInstance Of(
        TextColumn ids, WeightColumn[] weights, double[][] matrices,
        IEnumerable<string>? warnings = null, Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null, bool isMetric = false)
    {
        int size = ids.Count;
        Normalise(matrices, size);
        var (differing, missing, oneWay) = CountPairs(matrices, size);
        List<string> all = [.. warnings ?? []];
        if (differing > 0)
            all.Add(DirectionWarnings.Differ(differing));
        if (missing > 0)
            all.Add(DirectionWarnings.Missing(missing, oneWay > 0));
        bool symmetric = differing + oneWay == 0;
        return new MatrixInstance(ids, weights, symmetric ? matrices : Symmetric(matrices, size, Directions.Larger))
        {
            AsWritten = symmetric ? null : matrices,
            IsMetric = isMetric,
            Warnings = all,
            Layout = layout,
            SiteColumns = columns ?? [],
        };
    }

    /// <summary>New matrices, in which both directions have the larger or the lighter weight.</summary>
    public static double[][] Symmetric(double[][] matrices, int size, Directions directions) => Array.ConvertAll(matrices, matrix =>
    {
        double[] merged = new double[matrix.Length];
        foreach (var (a, from, to) in RowsAboveDiagonal(size))
        {
            for (int b = from; b < to; b++)
            {
                double there = matrix[a * size + b], back = matrix[b * size + a];
                merged[a * size + b] = merged[b * size + a] = directions == Directions.Larger ? Math.Max(there, back) : Math.Min(there, back);
            }
        }
        return merged;
    });

    public ReadOnlySpan<double> Row(int column, int node) => Matrices[column].AsSpan(node * NodeCount, NodeCount);

    internal override double Weigh(int column, int a, int b) => Matrices[column][a * NodeCount + b];

    /// <summary>A lighter direction that was lost may have been anything down to zero, so zero is all that a proof may assume.</summary>
    internal override Instance Reading(Directions wanted) => !DirectionsDiffer ? this : Derive(wanted, () => new MatrixInstance(
        this,
        AsWritten is null ? Array.ConvertAll(Matrices, matrix => new double[matrix.Length])
        : wanted == Directions.AsWritten ? AsWritten
        : Symmetric(AsWritten, NodeCount, wanted)));

    /// <summary>Zeroes the diagonal, and takes every weight from a cell that lacks one.</summary>
    private static void Normalise(double[][] matrices, int size)
    {
        foreach (double[] matrix in matrices.Length > 1 ? matrices : [])
        {
            for (int cell = 0; cell < matrix.Length; cell++)
            {
                for (int column = 0; double.IsPositiveInfinity(matrix[cell]) && column < matrices.Length; column++)
                    matrices[column][cell] = double.PositiveInfinity;
            }
        }
        foreach (double[] matrix in matrices)
        {
            for (int node = 0; node < size; node++)
                matrix[node * size + node] = 0;
        }
    }

    /// <summary>The pairs whose two directions differ, those that lack a direction, and those of the latter that have the other.</summary>
    private static (long Differing, long Missing, long OneWay) CountPairs(double[][] matrices, int size)
    {
        long differing = 0, missing = 0, oneWay = 0;
        foreach (var (a, from, to) in RowsAboveDiagonal(size))
        {
            for (int b = from; b < to; b++)
            {
                int there = a * size + b, back = b * size + a;
                bool differs = false, lacks = double.IsPositiveInfinity(matrices[0][there] + matrices[0][back]);
                foreach (double[] matrix in matrices)
                    differs |= matrix[there] != matrix[back];
                missing += lacks ? 1 : 0;
                oneWay += lacks && differs ? 1 : 0;
                differing += !lacks && differs ? 1 : 0;
            }
        }
        return (differing, missing, oneWay);
    }

    /// <summary>Every cell above the diagonal once, tile by tile, as a row and a range of its columns.</summary>
    private static IEnumerable<(int Row, int From, int To)> RowsAboveDiagonal(int size)
    {
        for (int top = 0; top < size; top += Tile)
        {
            for (int left = top; left < size; left += Tile)
            {
                for (int row = top; row < Math.Min(top + Tile, size); row++)
                    yield return (row, Math.Max(left, row + 1), Math.Min(left + Tile, size));
            }
        }
    }
}
