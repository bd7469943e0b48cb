using System.Globalization;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// Points of a plane with whole coordinates, on which the geometric predicates are exact. Coordinates are taken as they are written
/// in decimals, down to the 18th digit of the largest, so (0.1, 0.3), (0.2, 0.6) and (0.3, 0.9) are in line, although the nearest
/// binary fractions are not. On the globe the plane is that of longitude and latitude, in which GeoJSON draws its lines.
/// </summary>
internal sealed class Lattice
{
    private const int Digits = 18;

    /// <summary>The square of a step along y, in the units in which <see cref="squaredStepX"/> is a whole number.</summary>
    private const int SquaredStepY = 1 << 10;

    /// <summary>Up to this extent the test of a circle fits in 128 bits.</summary>
    private const long SmallExtent = 1 << 27;

    private static readonly decimal[] PowersOfTen = [.. Enumerable.Range(0, 29).Select(power => (decimal)BigInteger.Pow(10, power))];

    private readonly long[] x, y;
    private readonly int squaredStepX;
    private readonly long extent;

    /// <param name="isGeographic">Whether x is longitude and y latitude, in degrees.</param>
    public Lattice(double[] x, double[] y, bool isGeographic = false)
    {
        double largest = Math.Max(isGeographic ? 360 : double.Epsilon, x.Concat(y).Max(Math.Abs));
        int exponent = Digits - 1 - (int)Math.Floor(Math.Log10(largest));
        this.x = Array.ConvertAll(x, value => Scaled(value, exponent));
        this.y = Array.ConvertAll(y, value => Scaled(value, exponent));
        double aspect = isGeographic ? Math.Cos(double.DegreesToRadians((y.Min() + y.Max()) / 2)) : 1;
        squaredStepX = Math.Max(1, (int)(SquaredStepY * aspect * aspect));
        if (isGeographic)
            JoinAcrossDateLine(this.x, Scaled(360, exponent));
        extent = Reduce(this.x, this.y);
        double stepX = Math.Sqrt((double)squaredStepX / SquaredStepY);
        X = Array.ConvertAll(this.x, value => stepX * value / extent);
        Y = Array.ConvertAll(this.y, value => (double)value / extent);
    }

    public int Count => x.Length;

    /// <summary>For measuring, and not exact: from 0 to at most 1, and to the same scale as <see cref="Y"/>.</summary>
    public double[] X { get; }

    public double[] Y { get; }

    public double Distance(int a, int b) => double.Hypot(X[a] - X[b], Y[a] - Y[b]);

    /// <summary>By x, and then by y; zero for points in one place.</summary>
    public int Compare(int a, int b) => x[a] != x[b] ? x[a].CompareTo(x[b]) : y[a].CompareTo(y[b]);

    /// <summary>One if c is left of the line from a to b, minus one if it is right of it, and zero if it is on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Turn(int a, int b, int c) => Math.BigMul(x[b] - x[a], y[c] - y[a]).CompareTo(Math.BigMul(y[b] - y[a], x[c] - x[a]));

    /// <summary>Whether a point is on the segment from a to b, and at neither end.</summary>
    public bool IsInside(int point, int a, int b) => Compare(a, point) * Compare(point, b) > 0 && Turn(a, b, point) == 0;

    /// <summary>Whether the segments ab and cd meet in a point inside both, or lie on each other from end to end.</summary>
    public bool Cross(int a, int b, int c, int d)
    {
        int first = Turn(a, b, c), second = Turn(a, b, d);
        return first != 0 || second != 0
            ? first * second < 0 && Turn(c, d, a) * Turn(c, d, b) < 0
            : Compare(a, b) != 0 && ((Compare(a, c) == 0 && Compare(b, d) == 0) || (Compare(a, d) == 0 && Compare(b, c) == 0));
    }

    /// <summary>Whether a point is strictly inside the circle through a, b and c, which go round anticlockwise.</summary>
    public bool IsInCircle(int point, int a, int b, int c)
    {
        var (first, second) = CircleTerms<double>(point, a, b, c);
        if (Math.Abs(first - second) > 1e-13 * Math.Abs(Reach(point, a) * Reach(point, b) * Reach(point, c)) * Farthest())
            return first > second;
        return extent <= SmallExtent ? Exceeds(CircleTerms<Int128>(point, a, b, c)) : Exceeds(CircleTerms<BigInteger>(point, a, b, c));

        // No product in the determinant is above the three reaches times the largest of them, times the squared step.
        double Farthest() => SquaredStepY * Math.Max(Reach(point, a), Math.Max(Reach(point, b), Reach(point, c)));

        static bool Exceeds<T>((T First, T Second) terms)
            where T : INumber<T> => terms.First > terms.Second;
    }

    /// <summary>The value's shortest decimal form, times ten to the exponent, and rounded.</summary>
    private static long Scaled(double value, int exponent)
    {
        Span<char> text = stackalloc char[32];
        value.TryFormat(text, out int length, "R", CultureInfo.InvariantCulture);
        int mark = text[..length].IndexOf('E');
        decimal digits = decimal.Parse(text[..(mark < 0 ? length : mark)], CultureInfo.InvariantCulture);
        int power = exponent + (mark < 0 ? 0 : int.Parse(text[(mark + 1)..length], CultureInfo.InvariantCulture));
        return Math.Abs(power) >= PowersOfTen.Length
            ? 0
            : (long)decimal.Round(power < 0 ? digits / PowersOfTen[-power] : digits * PowersOfTen[power]);
    }

    /// <summary>Counts western longitudes on from 180, where that brings the points closer together.</summary>
    private static void JoinAcrossDateLine(long[] longitudes, long circle)
    {
        long[] eastwards = Array.ConvertAll(longitudes, longitude => longitude < 0 ? longitude + circle : longitude);
        if (eastwards.Max() - eastwards.Min() < longitudes.Max() - longitudes.Min())
            eastwards.CopyTo(longitudes, 0);
    }

    /// <summary>Moves the points to the origin and divides out their common factor. Returns the largest coordinate, or 1.</summary>
    private static long Reduce(long[] x, long[] y)
    {
        long left = x.Min(), bottom = y.Min(), factor = 0;
        for (int point = 0; point < x.Length; point++)
            factor = Divisor(Divisor(x[point] -= left, factor), y[point] -= bottom);
        for (int point = 0; factor > 1 && point < x.Length; point++)
            (x[point], y[point]) = (x[point] / factor, y[point] / factor);
        return Math.Max(1, Math.Max(x.Max(), y.Max()));

        static long Divisor(long a, long b) => b == 0 ? a : Divisor(b, a % b);
    }

    private double Reach(int from, int to) => Math.Abs(x[to] - x[from]) + Math.Abs(y[to] - y[from]);

    /// <summary>The determinant of the circle test, as two sums of which it is the difference.</summary>
    private (T First, T Second) CircleTerms<T>(int point, int a, int b, int c)
        where T : INumber<T>
    {
        var (ax, ay, aLift) = Lifted(a);
        var (bx, by, bLift) = Lifted(b);
        var (cx, cy, cLift) = Lifted(c);
        return (aLift * bx * cy + bLift * cx * ay + cLift * ax * by, aLift * cx * by + bLift * ax * cy + cLift * bx * ay);

        (T X, T Y, T Lift) Lifted(int other)
        {
            T dx = T.CreateTruncating(x[other] - x[point]), dy = T.CreateTruncating(y[other] - y[point]);
            return (dx, dy, T.CreateTruncating(squaredStepX) * dx * dx + T.CreateTruncating(SquaredStepY) * dy * dy);
        }
    }
}
