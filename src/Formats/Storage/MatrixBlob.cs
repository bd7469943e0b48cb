using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>
/// The matrices within a stored instance: the half below the diagonal, or the whole where the two directions differ. A matrix is
/// in single precision where that loses nothing, as for whole metres or seconds.
/// </summary>
internal static class MatrixBlob
{
    /// <summary>The memory of the two copies that are not stored: with the larger direction for covers, and the lighter for proofs.</summary>
    public static long ExtraBytes(Instance instance) =>
        instance is MatrixInstance { AsWritten: { } matrices } ? 2L * sizeof(double) * matrices.Sum(matrix => matrix.LongLength) : 0;

    public static void Write(BlobWriter blob, MatrixInstance instance)
    {
        int size = instance.NodeCount;
        bool whole = blob.Flag(instance.AsWritten is not null);
        blob.List(instance.AsWritten ?? instance.Matrices, matrix =>
        {
            bool single = blob.Flag(Array.TrueForAll(matrix, value => (float)value == value));
            for (int row = 0; row < size; row++)
            {
                var cells = (row * size)..(row * size + (whole ? size : row));
                if (single)
                    blob.Raw<float>(Array.ConvertAll(matrix[cells], value => (float)value));
                else
                    blob.Raw<double>(matrix.AsSpan(cells));
            }
        });
    }

    /// <returns>As <see cref="MatrixInstance.Matrices"/> and <see cref="MatrixInstance.AsWritten"/>.</returns>
    public static (double[][] Matrices, double[][]? AsWritten) Read(BlobReader blob, int size)
    {
        bool whole = blob.Version >= 2 && blob.Flag();
        double[][] matrices = blob.List(() =>
        {
            bool single = blob.Flag();
            double[] matrix = new double[size * size];
            for (int row = 0; row < size; row++)
            {
                int length = whole ? size : row;
                var singles = blob.Raw<float>(single ? length : 0);
                var doubles = blob.Raw<double>(single ? 0 : length);
                for (int column = 0; column < length; column++)
                {
                    matrix[row * size + column] = single ? singles[column] : doubles[column];
                    if (!whole)
                        matrix[column * size + row] = matrix[row * size + column];
                }
            }
            return matrix;
        });
        return whole ? (MatrixInstance.Symmetric(matrices, size, Directions.Larger), matrices) : (matrices, null);
    }
}
