using ProjNet.CoordinateSystems;
using ProjNet.CoordinateSystems.Transformations;

namespace Coppice.Formats.Geography;

/// <summary>Turns projected coordinates into WGS 84 longitude and latitude.</summary>
internal sealed class Unprojection(Func<double, double, (double Longitude, double Latitude)> inverse)
{
    private const double WebMercatorRadius = 6_378_137;

    /// <summary>About 20 m: far more than rounding, and far less than a wrong formula misses by.</summary>
    private const double ToleranceDegrees = 2e-4;

    public static Unprojection WebMercator { get; } = new((x, y) =>
        (double.RadiansToDegrees(x / WebMercatorRadius), double.RadiansToDegrees(Math.Atan(Math.Sinh(y / WebMercatorRadius)))));

    /// <summary>Null unless the library knows the projection, and takes a known point to where it belongs.</summary>
    public static Unprojection? Checked(string wkt, (double X, double Y) point, (double Longitude, double Latitude) expected)
    {
        MathTransform transform;
        try
        {
            var projected = new CoordinateSystemFactory().CreateFromWkt(wkt);
            transform = new CoordinateTransformationFactory()
                .CreateFromCoordinateSystems(projected, GeographicCoordinateSystem.WGS84).MathTransform;
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException or System.Reflection.TargetInvocationException)
        {
            return null;
        }
        var unprojection = new Unprojection(transform.Transform);
        return unprojection.Apply(point.X, point.Y) is var (longitude, latitude)
            && Math.Abs(longitude - expected.Longitude) + Math.Abs(latitude - expected.Latitude) < ToleranceDegrees
                ? unprojection
                : null;
    }

    /// <returns>Null for a point that is off the projection's map.</returns>
    public (double Longitude, double Latitude)? Apply(double x, double y)
    {
        try
        {
            var (longitude, latitude) = inverse(x, y);
            return Globe.Holds(longitude, latitude) ? (longitude, latitude) : null;
        }
        catch (Exception error) when (error is ArgumentException or ArithmeticException)
        {
            // The library's way to say that an iteration did not converge.
            return null;
        }
    }
}
