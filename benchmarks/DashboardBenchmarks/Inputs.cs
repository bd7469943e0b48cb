using System.Globalization;

namespace Coppice.DashboardBenchmarks;

/// <summary>Seeded files to upload.</summary>
internal static class Inputs
{
    /// <summary>The distance between a town's junctions, which is about 110 m.</summary>
    private const double BlockDegrees = 0.001;

    /// <summary>With this many, the roads that 100,000 stops cut into pieces are still few enough for a map to draw them.</summary>
    private const double StopsInBlock = 3;

    public static string Points(int count) => Table("id,x,y", count, side: 1000);

    /// <summary>Stops all over the town that <see cref="Roads"/> gives for as many.</summary>
    public static string Stops(int count) => Table("id,longitude,latitude", count, Blocks(count) * BlockDegrees);

    /// <summary>A square grid of streets as GeoJSON, with a bend in the middle of each block.</summary>
    public static string Roads(int stops)
    {
        var random = new Random(1);
        int blocks = Blocks(stops);
        string Street(int index, bool runsNorth)
        {
            var points = Enumerable.Range(0, 2 * blocks + 1).Select(half =>
            {
                double along = half / 2.0, across = index + (half % 2 == 0 ? 0 : 0.4 * (random.NextDouble() - 0.5));
                var (east, north) = runsNorth ? (across, along) : (along, across);
                return string.Create(CultureInfo.InvariantCulture, $"[{east * BlockDegrees:F6},{north * BlockDegrees:F6}]");
            });
            return $$$"""{"type":"Feature","properties":{},"geometry":{"type":"LineString","coordinates":[{{{string.Join(',', points)}}}]}}""";
        }
        var streets = Enumerable.Range(0, blocks + 1).SelectMany(index => (string[])[Street(index, true), Street(index, false)]);
        return $$"""{"type":"FeatureCollection","features":[{{string.Join(',', streets)}}]}""";
    }

    private static int Blocks(int stops) => (int)Math.Sqrt(stops / StopsInBlock);

    private static string Table(string header, int count, double side)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, count).Select(site =>
            string.Create(CultureInfo.InvariantCulture, $"s{site},{side * random.NextDouble():F6},{side * random.NextDouble():F6}"));
        return string.Join('\n', rows.Prepend(header));
    }
}
