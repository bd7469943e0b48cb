using System.Runtime.InteropServices;
using System.Text;

namespace Coppice.Formats.Geography;

/// <summary>
/// Which country a place is in, by Natural Earth's outlines, which are right to a few kilometres.
/// <c>scripts/make-countries</c> writes the outlines and describes their layout.
/// </summary>
internal static class Countries
{
    public const string Antarctica = "Antarctica";

    private const int UnitsPerDegree = 100, RingHeader = 5;
    private const double KilometresPerUnit = 1.112, AntarcticLatitude = -66;

    private static readonly byte[] Outlines = Load();

    /// <summary>The country that holds a place, or else the nearest within a distance; null on the open sea.</summary>
    /// <returns>Also how far away that country is, in km: zero inside it.</returns>
    public static (string Name, double Kilometres)? Find(double longitude, double latitude, double withinKilometres)
    {
        if (latitude < AntarcticLatitude)
            return (Antarctica, 0);
        double x = Math.IEEERemainder(longitude, 360) * UnitsPerDegree, y = latitude * UnitsPerDegree;
        double squeeze = Math.Max(0.05, Math.Cos(double.DegreesToRadians(latitude)));
        double reach = withinKilometres / KilometresPerUnit;
        ReadOnlySpan<byte> rest = Outlines, nearest = [];
        while (!rest.IsEmpty)
        {
            var name = rest.Slice(1, rest[0]);
            var numbers = MemoryMarshal.Cast<byte, short>(rest[(1 + name.Length)..]);
            bool inside = false;
            int at = 1;
            for (int rings = numbers[0]; rings > 0; rings--)
            {
                var ring = numbers.Slice(at, RingHeader + 2 * numbers[at]);
                at += ring.Length;
                // A ring that crosses the date line runs on past 180 degrees.
                double across = x < 0 && ring[1] > 0 ? x + 360 * UnitsPerDegree : x;
                if (across < ring[1] - reach / squeeze || y < ring[2] - reach || across > ring[3] + reach / squeeze || y > ring[4] + reach)
                    continue;
                var (encloses, distance) = Measure(ring[RingHeader..], across, y, squeeze);
                inside ^= encloses;
                if (distance < reach)
                {
                    reach = distance;
                    nearest = name;
                }
            }
            if (inside)
                return (Encoding.UTF8.GetString(name), 0);
            rest = rest[(1 + name.Length + sizeof(short) * at)..];
        }
        return nearest.IsEmpty ? null : (Encoding.UTF8.GetString(nearest), reach * KilometresPerUnit);
    }

    /// <summary>Every coast and border, as closed rings of longitudes and latitudes.</summary>
    public static List<(double X, double Y)[]> Rings()
    {
        List<(double X, double Y)[]> all = [];
        for (ReadOnlySpan<byte> rest = Outlines; !rest.IsEmpty;)
        {
            var numbers = MemoryMarshal.Cast<byte, short>(rest[(1 + rest[0])..]);
            int at = 1;
            for (int rings = numbers[0]; rings > 0; rings--, at += RingHeader + 2 * numbers[at])
            {
                var points = numbers.Slice(at + RingHeader, 2 * numbers[at]).ToArray().Chunk(2)
                    .Select(point => ((double)point[0] / UnitsPerDegree, (double)point[1] / UnitsPerDegree));
                all.Add([.. points, .. points.Take(1)]);
            }
            rest = rest[(1 + rest[0] + sizeof(short) * at)..];
        }
        return all;
    }

    /// <summary>Whether a ring encloses a point, by counting crossings, and how far its edge is from the point.</summary>
    /// <param name="squeeze">The length of a degree of longitude there, over that of a degree of latitude.</param>
    private static (bool Encloses, double Distance) Measure(ReadOnlySpan<short> points, double x, double y, double squeeze)
    {
        bool encloses = false;
        double least = double.PositiveInfinity;
        double fromX = (points[^2] - x) * squeeze, fromY = points[^1] - y;
        for (int at = 0; at < points.Length; at += 2)
        {
            double toX = (points[at] - x) * squeeze, toY = points[at + 1] - y;
            double dx = toX - fromX, dy = toY - fromY;
            encloses ^= (fromY > 0) != (toY > 0) && fromX - fromY * dx / dy > 0;
            double along = dx == 0 && dy == 0 ? 0 : Math.Clamp(-(fromX * dx + fromY * dy) / (dx * dx + dy * dy), 0, 1);
            double nearX = fromX + along * dx, nearY = fromY + along * dy;
            least = Math.Min(least, nearX * nearX + nearY * nearY);
            (fromX, fromY) = (toX, toY);
        }
        return (encloses, Math.Sqrt(least));
    }

    private static byte[] Load()
    {
        using var stream = typeof(Countries).Assembly.GetManifestResourceStream("countries.bin")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
