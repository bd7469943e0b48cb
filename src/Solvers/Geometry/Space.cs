namespace Coppice.Solvers.Geometry;

/// <summary>How the differences along the axes make a distance.</summary>
internal enum NormKind
{
    Euclidean,
    Manhattan,
    Maximum,
}

/// <summary>Points in two or three dimensions, under a norm.</summary>
internal sealed record Space(double[] X, double[] Y, double[]? Z, NormKind Norm = NormKind.Euclidean)
{
    public double Distance(int a, int b)
    {
        double dx = Math.Abs(X[a] - X[b]), dy = Math.Abs(Y[a] - Y[b]), dz = Z is null ? 0 : Math.Abs(Z[a] - Z[b]);
        return Norm switch
        {
            NormKind.Manhattan => SumNorm.Of(dx, dy, dz),
            NormKind.Maximum => MaximumNorm.Of(dx, dy, dz),
            _ => Math.Sqrt(SquaredSpaceNorm.Of(dx, dy, dz)),
        };
    }
}
