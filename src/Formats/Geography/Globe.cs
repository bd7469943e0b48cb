using Coppice.Solvers;

namespace Coppice.Formats.Geography;

/// <summary>Checks that coordinates are degrees, and in the right order.</summary>
internal static class Globe
{
    /// <summary>Longitudes may also run from 0 to 360.</summary>
    public static bool Holds(double longitude, double latitude) => Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 360;

    /// <param name="ifSwapped">What to advise where the pair would fit the other way round.</param>
    public static string Fault(double longitude, double latitude, string ifSwapped) =>
        Math.Abs(latitude) <= 90 ? $"The longitude {Words.Number(longitude)} is not within -360 to 360."
        : $"The latitude {Words.Number(latitude)} is not within -90 to 90"
            + (Holds(latitude, longitude)
                ? $": latitude and longitude look swapped. {ifSwapped}"
                : ". If these are not degrees, give --coordinates plane or --coordinates EPSG:CODE.");

    /// <summary>
    /// Whether unnamed coordinates are more likely longitudes and latitudes than a plane. They must be in range and not all whole.
    /// Made-up points tend to surround the origin or have it at a corner; such a cloud counts only if it is on land.
    /// </summary>
    public static bool Resembles(double[] x, double[] y)
    {
        double west = 180, east = -180, south = 90, north = -90;
        bool hasFraction = false;
        for (int site = 0; site < x.Length; site++)
        {
            if (Math.Abs(x[site]) > 180 || Math.Abs(y[site]) > 90)
                return false;
            // A failed geocode says nothing of where the rest are.
            if (x[site] == 0 && y[site] == 0)
                continue;
            hasFraction |= !double.IsInteger(x[site]) || !double.IsInteger(y[site]);
            (west, east) = (Math.Min(west, x[site]), Math.Max(east, x[site]));
            (south, north) = (Math.Min(south, y[site]), Math.Max(north, y[site]));
        }
        double margin = Math.Max(10, Math.Max(east - west, north - south) / 5);
        bool isAtOrigin = west < margin && east > -margin && south < margin && north > -margin;
        return hasFraction && (!isAtOrigin || Whereabouts.AreOnLand(x, y));
    }
}
