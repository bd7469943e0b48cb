using System.Globalization;
using System.Text;

namespace Coppice.Formats.Tests.Roads;

/// <summary>Small maps on the equator, where a step of one in x or y is a thousandth of a degree.</summary>
internal static class Maps
{
    public const double Step = 0.11119508;

    public static string Town => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "town.osm"));

    public static string TownStops => File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "town-stops.csv"));

    /// <param name="ways">Each as its points and its tags: <c>0,0 2,0 highway=primary oneway=yes</c>.</param>
    public static string Osm(params string[] ways)
    {
        List<string> points = [.. ways.SelectMany(way => way.Split(' ')).Where(word => !word.Contains('=')).Distinct()];
        return "<osm>"
            + string.Concat(points.Select((point, index) => $"<node id='{index + 1}' lon='{Degrees(point, 0)}' lat='{Degrees(point, 1)}'/>"))
            + string.Concat(ways.Select((way, index) => $"<way id='{index + 1}'>" + string.Concat(way.Split(' ').Select(word => word.Split('=') switch
            {
                [var key, var value] => $"<tag k='{key}' v='{value}'/>",
                _ => $"<nd ref='{points.IndexOf(word) + 1}'/>",
            })) + "</way>"))
            + "</osm>";
    }

    /// <param name="stops">As <c>a=1,0 b=2,0.1</c>.</param>
    public static Instance Stops(string stops, string map, ReadOptions? options = null) => OnRoads(
        "id,lon,lat\n" + string.Concat(stops.Split(' ').Select(stop => stop.Split('='))
            .Select(stop => $"{stop[0]},{Degrees(stop[1], 0)},{Degrees(stop[1], 1)}\n")),
        Read(map),
        options);

    public static Instance OnRoads(string table, Instance roads, ReadOptions? options = null) =>
        InstanceReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(table)), "stops", (options ?? new ReadOptions()) with { Roads = roads });

    public static Problem From(string depot, Shape shape) => new() { Shape = shape, Depot = depot, Parts = 1, Iterations = 200 };

    private static string Degrees(string point, int axis) =>
        (decimal.Parse(point.Split(',')[axis], CultureInfo.InvariantCulture) / 1000).ToString(CultureInfo.InvariantCulture);
}
