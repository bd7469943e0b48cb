using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>Measures the straight pieces of roads.</summary>
internal static class Lengths
{
    /// <summary>In metres on the globe, by the haversine formula; in a plane, in its own unit.</summary>
    public static double Between((double X, double Y) a, (double X, double Y) b, bool isGeographic)
    {
        if (!isGeographic)
            return double.Hypot(a.X - b.X, a.Y - b.Y);
        double north = double.SinPi((a.Y - b.Y) / 360), east = double.SinPi((a.X - b.X) / 360);
        double haversine = north * north + double.CosPi(a.Y / 180) * double.CosPi(b.Y / 180) * east * east;
        return 2000 * PointInstance.EarthKilometres * Math.Asin(Math.Min(1, Math.Sqrt(haversine)));
    }
}
