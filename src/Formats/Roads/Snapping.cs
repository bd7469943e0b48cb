using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Roads;

/// <summary>Applies <c>--roads</c> to a file of stops: each joins the nearest point along a usable road.</summary>
internal static class Snapping
{
    /// <summary>In metres: how far a stop may move unless the options say, and from how far a warning names it.</summary>
    private const double UsualLimit = 500, Noteworthy = 100;

    /// <summary>In metres: a stop this near to a motorway or a tunnel was put there on purpose.</summary>
    private const double OnTheRoad = 2;

    public static Instance Apply(Input input, Instance read)
    {
        var options = input.Options;
        if (options.Roads is null)
            return read;
        input.Use(o => o with { Roads = null, Travel = null, SnapWithin = null });
        var roads = RoadsOf(input);
        var stops = StopsOf(input, read, roads);
        var unit = roads.Layout!.IsGeographic || roads.Map?.Ways.HasScale == true ? Unit.Metres : Unit.None;
        double limit = options.SnapWithin is not { } asked ? (unit == Unit.None ? double.PositiveInfinity : UsualLimit)
            : asked.In(unit) is >= 0 and double given ? given
            : throw new InputException(
                $"--snap-within needs {(unit == Unit.None ? "a plain number for roads of no known unit" : "a distance")}, not {asked}.");

        var list = RoadList.Of(roads);
        var indexes = roads.Derive(typeof(RoadIndex), () => Indexes(list));
        var snaps = new Snap[stops.NodeCount];
        for (int stop = 0; stop < snaps.Length; stop++)
            snaps[stop] = Place(indexes, stops.Layout!.IsGeographic ? Math.IEEERemainder(stops.X[stop], 360) : stops.X[stop], stops.Y[stop], limit);
        var snapped = new SnappedStops(stops, snaps, roads.Map?.Travel, limit, unit);
        if (Array.TrueForAll(snaps, snap => snap.IsStranded))
            throw input.Error(NoneNear(snapped, roads.Layout));
        double[] moves = [.. snaps.Where(snap => !snap.IsStranded).Select(snap => snap.Offset).Order()];
        input.Note("Snapped", $"by {snapped.Length(moves[moves.Length / 2])} in the median, and {snapped.Length(moves[^1])} at most");
        return StopNetwork.Of(roads, snapped, [.. stops.Warnings, .. Warnings(snapped, list)]);
    }

    private static NetworkInstance RoadsOf(Input input)
    {
        if (input.Options.Roads is not NetworkInstance { Layout: not null, Snapped: null, Arcs.Count: > 0 } roads)
        {
            throw new InputException("--roads needs OpenStreetMap data, lines, or a network with coordinates. "
                + "If the file has lines beside points, upload it with input-format=roads.");
        }
        if (input.Options.Travel is not { } name)
            return roads;
        var mode = TravelProfile.Named(name);
        var (map, _) = roads.Map
            ?? throw new InputException("--travel chooses among a map's ways, but --roads is a network with weights of its own.");
        return RoadNetwork.For(roads, mode) is { Arcs.Count: > 0 } chosen ? chosen : throw new InputException(RoadNetwork.NoRoads(map, mode));
    }

    /// <summary>Roads on the globe settle that x and y are degrees.</summary>
    private static PointInstance StopsOf(Input input, Instance read, NetworkInstance roads)
    {
        if (read is not PointInstance { Layout: var (x, y, isGeographic) } points)
            throw input.Error("--roads places stops by their coordinates, but this file is a matrix or a network; give a file of points.");
        bool onGlobe = roads.Layout!.IsGeographic;
        if (isGeographic && !onGlobe)
            throw input.Error(
                "The stops are in latitude and longitude, but the roads' file names no coordinate system that Coppice can convert from.");
        if (onGlobe && !isGeographic && (input.Options.Coordinates is not null || !x.Zip(y, Globe.Holds).All(holds => holds)))
            throw input.Error("The roads are on the globe, but the stops are in a plane; name their system with --coordinates EPSG:CODE.");
        return new PointInstance(points.NodeIds, onGlobe ? Metric.Sphere : Metric.Plane, x, y)
        {
            Warnings = [.. points.Warnings.Where(warning => warning != Degrees.InDoubt)],
            SiteColumns = points.SiteColumns,
        };
    }

    /// <summary>The usable roads at which one can stop; and the others, which are motorways and tunnels.</summary>
    private static RoadIndex[] Indexes(RoadList list)
    {
        TextColumn? Column(string name) => list.Network.Arcs.Columns.FirstOrDefault(column => column.Name == name)?.Values;
        var (classes, tunnels) = (Column("highway"), Column("tunnel"));
        bool IsThrough(int arc) =>
            classes?.Utf8(arc).StartsWith("motorway"u8) == true
                || (tunnels is not null && tunnels.Utf8(arc).Length > 0 && tunnels[arc] is "yes" or "T");
        var usable = Enumerable.Range(0, list.Roads.Length).Where(list.IsUsable).ToLookup(road => IsThrough(list.Roads[road].Arc));
        return [new RoadIndex(list, [.. usable[false]]), new RoadIndex(list, [.. usable[true]])];
    }

    private static Snap Place(RoadIndex[] indexes, double x, double y, double limit)
    {
        var (street, through) = (indexes[0].Nearest(x, y), indexes[1].Nearest(x, y));
        var best = through.Offset < street.Offset && (through.Offset <= OnTheRoad || street.Offset > limit) ? through : street;
        return best.Offset <= limit && !best.IsStranded ? best : new Snap(-1, 0, best.Offset);
    }

    private static string NoneNear(SnappedStops snapped, Layout roads)
    {
        double nearest = snapped.Snaps.Min(snap => snap.Offset);
        if (double.IsInfinity(nearest))
            return "The map has no usable road: none can be both reached and left.";
        return $"No stop is within {snapped.Length(snapped.Limit)} of a usable road; the nearest is {snapped.Length(nearest)} away. "
            + $"The roads lie between {Corner(roads.X.Min(), roads.Y.Min())} and {Corner(roads.X.Max(), roads.Y.Max())}.";

        string Corner(double x, double y) =>
            roads.IsGeographic ? $"latitude {Words.Figure(y)}, longitude {Words.Figure(x)}" : $"x {Words.Figure(x)}, y {Words.Figure(y)}";
    }

    private static IEnumerable<string> Warnings(SnappedStops snapped, RoadList list)
    {
        var (stops, roads) = (snapped.Stops, list.Network.Layout!);
        foreach (string warning in list.Network.Map is null ? [] : list.Network.Warnings)
            yield return $"--roads: {warning}";
        var furthestFirst = Enumerable.Range(0, snapped.Count).OrderByDescending(stop => snapped.Snaps[stop].Offset).ToLookup(snapped.IsStranded);
        if (furthestFirst[false].Where(stop => snapped.Snaps[stop].Offset > Noteworthy).ToList() is [_, ..] moved && snapped.Unit != Unit.None)
            yield return $"{Words.Count(moved.Count, "stop")} moved more than {snapped.Length(Noteworthy)} to reach a road: {Named(moved)}.";

        double west = roads.X.Min(), east = roads.X.Max(), south = roads.Y.Min(), north = roads.Y.Max();
        foreach (var group in furthestFirst[true].GroupBy(stop =>
            stops.X[stop] < west || stops.X[stop] > east || stops.Y[stop] < south || stops.Y[stop] > north))
            yield return $"{Words.Count(group.Count(), "stop")} {(group.Key ? "outside the map" : "far from any usable road")}: {Named(group)}.";

        int unusable = Enumerable.Range(0, list.Roads.Length).Count(road => !list.IsUsable(road));
        if (4L * unusable > list.Roads.Length)
        {
            yield return $"{Words.Figure(unusable)} of the {Words.Count(list.Roads.Length, "road")} cannot be both reached and left from the rest, "
                + "so no stop joins them. Roads meet only where they share a point.";
        }

        string Named(IEnumerable<int> some) =>
            Words.List(some.Select(stop => $"{Cell.Quote(stops.Ids[stop])} ({snapped.Length(snapped.Snaps[stop].Offset)})"), most: 5);
    }
}
