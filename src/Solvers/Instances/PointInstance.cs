using System.Runtime.CompilerServices;
using Coppice.Solvers.Geometry;

namespace Coppice.Solvers.Instances;

/// <summary>Sites with coordinates, and the one weight <c>distance</c>, computed when it is asked for.</summary>
internal sealed class PointInstance : Instance
{
    public const double EarthKilometres = 6371.0088;
    private const double TsplibEarthKilometres = 6378.388;

    /// <param name="z">Only for TSPLIB's three-dimensional metrics.</param>
    /// <param name="unit">That of coordinates in the plane, where it is known.</param>
    public PointInstance(TextColumn ids, Metric metric, double[] x, double[] y, double[]? z = null, Unit unit = Unit.None)
        : base(ids, [new WeightColumn("distance", metric is Metric.Sphere or Metric.Geo ? Unit.Kilometres : unit) { HasHourlySpeed = true }])
    {
        Metric = metric;
        X = x;
        Y = y;
        Z = z;
        Space = metric switch
        {
            Metric.Sphere => OnUnitSphere(y, x, double.DegreesToRadians),
            Metric.Geo => OnUnitSphere(x, y, GeoRadians),
            Metric.Manhattan => new Space(x, y, z, NormKind.Manhattan),
            Metric.Maximum => new Space(x, y, z, NormKind.Maximum),
            _ => new Space(x, y, z),
        };
    }

    public Metric Metric { get; }

    public double[] X { get; }

    public double[] Y { get; }

    public double[]? Z { get; }

    /// <summary>Coordinates in which a plain norm orders pairs as the metric does: the input's own, or unit vectors for a globe.</summary>
    public Space Space { get; }

    internal override Layout? Layout
    {
        get => field ??= Metric == Metric.Geo
            ? new Layout([.. Y.Select(GeoDegrees)], [.. X.Select(GeoDegrees)], IsGeographic: true)
            : new Layout(X, Y, Metric == Metric.Sphere);
        init;
    }

    /// <summary>The distance that a straight line of this length in <see cref="Space"/> stands for. It never falls as the length grows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FromNorm(Metric metric, double norm) => metric switch
    {
        Metric.Plane => norm,
        Metric.Sphere => 2 * EarthKilometres * Math.Asin(Math.Min(1, norm / 2)),
        Metric.Ceiling => Math.Ceiling(norm),
        Metric.Att => Math.Ceiling(norm / Math.Sqrt(10) * (1 - 1e-15)),
        Metric.Geo => Math.Floor(2 * TsplibEarthKilometres * Math.Asin(Math.Min(1, norm / 2)) + 1),
        _ => Math.Floor(norm + 0.5),
    };

    /// <summary>ATT and GEO are worked out by TSPLIB's own formulas, since another order of operations can round the other way.</summary>
    public double Distance(int a, int b) => Metric switch
    {
        Metric.Plane => Space.Distance(a, b),
        Metric.Att => Math.Ceiling(Math.Sqrt(SquaredPlaneNorm.Of(X[a] - X[b], Y[a] - Y[b], 0) / 10)),
        Metric.Geo => GeoDistance(a, b),
        _ => FromNorm(Metric, Space.Distance(a, b)),
    };

    internal override double Weigh(int column, int a, int b) =>
        Metric == Metric.Plane && Z is null ? Math.Sqrt(SquaredPlaneNorm.Of(X[a] - X[b], Y[a] - Y[b], 0)) : Distance(a, b);

    internal override void Prefetch(ReadOnlySpan<int> nodes)
    {
        Prefetching.Touch(Space.X, nodes);
        Prefetching.Touch(Space.Y, nodes);
        if (Space.Z is { } z)
            Prefetching.Touch(z, nodes);
    }

    private static double GeoDegrees(double value) => Math.Truncate(value) + 5 * (value - Math.Truncate(value)) / 3;

    /// <summary>TSPLIB defines its distances with this value of pi.</summary>
    private static double GeoRadians(double value) => 3.141592 * GeoDegrees(value) / 180;

    private static Space OnUnitSphere(double[] latitude, double[] longitude, Func<double, double> radians)
    {
        double[] x = new double[latitude.Length], y = new double[x.Length], z = new double[x.Length];
        for (int site = 0; site < x.Length; site++)
        {
            var (up, across) = Math.SinCos(radians(latitude[site]));
            var (sin, cos) = Math.SinCos(radians(longitude[site]));
            x[site] = across * cos;
            y[site] = across * sin;
            z[site] = up;
        }
        return new Space(x, y, z);
    }

    private double GeoDistance(int a, int b)
    {
        double p = GeoRadians(X[a]), q = GeoRadians(X[b]), c = Math.Cos(GeoRadians(Y[a]) - GeoRadians(Y[b]));
        double cosine = ((1 + c) * Math.Cos(p - q) - (1 - c) * Math.Cos(p + q)) / 2;
        return Math.Floor(TsplibEarthKilometres * Math.Acos(Math.Clamp(cosine, -1, 1)) + 1);
    }
}
