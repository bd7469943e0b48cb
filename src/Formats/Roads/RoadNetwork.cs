using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>
/// Makes the network on which one mode of travel uses a map: a node at each junction and dead end, and an arc for each open direction of
/// each road between two of them. Stored results name its nodes by position, so their order is part of the stored format.
/// </summary>
internal sealed class RoadNetwork
{
    /// <summary>The most points that a map's roads may have.</summary>
    public const int MostPoints = 40_000_000;

    /// <summary>Up to this length a cell may be copied to any number of roads. What is beyond it counts as an expansion of the file.</summary>
    public const int UsualCellBytes = 64;

    private readonly RoadMap map;
    private readonly Passage[] passages;
    private readonly bool areTwoWay;

    /// <summary>By the map's node: how many ends of roads it has, up to two. With two it is a junction.</summary>
    private readonly byte[] meetings;

    /// <summary>By the map's node: its junction's number plus one.</summary>
    private readonly int[] junctions;

    private readonly GrowableArray<int> junctionPoints = new(), from = new(), to = new(), firstBends = new(), bendCounts = new(), ways = new();
    private readonly GrowableArray<double> distances = new(), durations = new();

    private RoadNetwork(RoadMap map, TravelMode mode)
    {
        this.map = map;
        passages = map.Passages[(int)mode];
        areTwoWay = Array.TrueForAll(passages, passage => passage.Forward == passage.Backward);
        meetings = new byte[map.Nodes.Length];
        junctions = new int[map.Nodes.Length];
        int[] open = [.. Enumerable.Range(0, map.WayCount).Where(way => passages[way].IsOpen)];
        Array.ForEach(open, CountMeetings);
        int expected = open.Sum(way => CountJunctions(way) - 1) * (areTwoWay ? 1 : 2);
        Array.ForEach([from, to, firstBends, bendCounts, ways], column => column.Expected = expected);
        distances.Expected = durations.Expected = expected;
        Array.ForEach(open, AddWay);
    }

    public static InputException TooLarge(Input input) => input.Error(
        $"Coppice reads roads of at most {Words.Count(MostPoints, "point")} and {Words.Count(InstanceLimits.Sites, "junction")}; "
        + "cut a smaller extract.");

    /// <summary>The network for the mode of travel that the options name.</summary>
    public static NetworkInstance Read(Input input, RoadMap map)
    {
        var mode = input.Use(o => o with { Travel = null }).Travel is { } name ? TravelProfile.Named(name) : TravelMode.Car;
        input.Note("Travel", TravelProfile.NameOf(mode));
        var roads = new RoadNetwork(map, mode);
        if (roads.from.Count == 0)
            throw input.Error(NoRoads(map, mode));
        if (roads.junctionPoints.Count > InstanceLimits.Sites || roads.from.Count > InstanceLimits.Edges)
            throw TooLarge(input);
        input.CheckCells(1, (long)roads.from.Count * map.Columns.Count / InstanceLimits.Weights);
        TextColumn[] repeated = [map.WayIds, .. map.Columns.Select(column => column.Values)];
        SizeLimits.CheckRepeated(
            input, repeated.Sum(texts => roads.ways.ToArray().Sum(way => Math.Max(0L, texts.Utf8(way).Length - UsualCellBytes))));
        return roads.Build(mode, input.Warnings);
    }

    public static NetworkInstance Of(RoadMap map, TravelMode mode, IReadOnlyList<string> warnings) =>
        new RoadNetwork(map, mode).Build(mode, warnings);

    /// <summary>The same roads for a mode of travel. It is kept with them, so that any number of stop lists share it.</summary>
    public static NetworkInstance For(NetworkInstance roads, TravelMode? mode) => roads.Map is var (map, own) && mode is { } other && other != own
        ? roads.Derive(other, () => Of(map, other, roads.Warnings))
        : roads;

    public static string NoRoads(RoadMap map, TravelMode mode)
    {
        string[] others = [.. Enum.GetValues<TravelMode>()
            .Where(other => other != mode && Array.Exists(map.Passages[(int)other], passage => passage.IsOpen)).Select(TravelProfile.NameOf)];
        return $"The map has no usable road for --travel {TravelProfile.NameOf(mode)}"
            + (others.Length == 0 ? "." : $"; it has some for {Words.List(others)}.");
    }

    private bool IsJunction(int point) => meetings[map.Nodes[point]] > 1;

    private int CountJunctions(int way) => Enumerable.Range(map.Starts[way], map.Starts[way + 1] - map.Starts[way]).Count(IsJunction);

    private void CountMeetings(int way)
    {
        int first = map.Starts[way], last = map.Starts[way + 1] - 1;
        meetings[map.Nodes[first]] = meetings[map.Nodes[last]] = 2;
        for (int point = first + 1; point < last; point++)
        {
            if (!IsJunction(point) && map.Nodes[point] != map.Nodes[point - 1])
                meetings[map.Nodes[point]]++;
        }
    }

    private void AddWay(int way)
    {
        for (int first = map.Starts[way], point = first + 1; point < map.Starts[way + 1]; point++)
        {
            if (!IsJunction(point))
                continue;
            if (map.Nodes[point] != map.Nodes[first])
            {
                AddRoad(way, first, point);
            }
            else if (point - first > 1)
            {
                // A loop is cut in two, so that its two directions can be told apart by their ends.
                AddRoad(way, first, (first + point) / 2);
                AddRoad(way, (first + point) / 2, point);
            }
            first = point;
        }
    }

    private void AddRoad(int way, int first, int last)
    {
        var (x, y, isGeographic) = map.Points;
        double length = 0;
        for (int point = first; point < last; point++)
            length += Lengths.Between((x[point], y[point]), (x[point + 1], y[point + 1]), isGeographic);
        length /= map.HasScale ? 1000 : 1;
        var (forward, backward) = passages[way];
        if (forward > 0)
            AddArc(first, last, forward);
        if (backward > 0 && !areTwoWay)
            AddArc(last, first, backward);

        void AddArc(int start, int end, double speed)
        {
            int step = Math.Sign(end - start);
            from.Add(JunctionAt(start));
            to.Add(JunctionAt(end));
            firstBends.Add(start + step);
            bendCounts.Add(end - start - step);
            distances.Add(length);
            durations.Add(length / speed);
            ways.Add(way);
        }
    }

    private int JunctionAt(int point)
    {
        ref int junction = ref junctions[map.Nodes[point]];
        if (junction == 0)
        {
            junctionPoints.Add(point);
            junction = junctionPoints.Count;
        }
        return junction - 1;
    }

    private NetworkInstance Build(TravelMode mode, IReadOnlyList<string> warnings)
    {
        int[] points = junctionPoints.ToArray(), byArc = ways.ToArray();
        var (x, y, isGeographic) = map.Points;
        var arcs = new Arcs(from.ToArray(), to.ToArray(), map.HasScale ? [distances.ToArray(), durations.ToArray()] : [distances.ToArray()])
        {
            AreTwoWay = areTwoWay,
            AreFromOpenStreetMap = map.OsmIds is not null || map.Columns.Any(column => column.Name is "osm_id" or "osmid" or "@id"),
            Bends = new Bends(x, y, firstBends.ToArray(), bendCounts.ToArray()),
            Ids = RoadIds(byArc),
            Columns = map.Columns.PickRows(byArc),
        };
        var ids = map.OsmIds is { } osmIds
            ? TextColumn.Of(points.Select(point => osmIds[map.Nodes[point]].ToString(CultureInfo.InvariantCulture)))
            : TextColumn.Numbered(points.Length);
        WeightColumn[] weights = map.HasScale ? [new("distance", Unit.Kilometres), new(Problem.Duration, Unit.Hours)] : [new("distance")];
        return new NetworkInstance(ids, weights, arcs)
        {
            Map = (map, mode),
            Layout = new Layout(x.Pick(points), y.Pick(points), isGeographic),
            Warnings = warnings,
        };
    }

    /// <summary>A way's id, with <c>_1</c>, <c>_2</c> and so on where junctions cut it. The two directions of a road have the same.</summary>
    private TextColumn RoadIds(int[] byArc)
    {
        var ids = new TextColumn.Builder();
        for (int first = 0, end = 0; first < byArc.Length; first = end)
        {
            int way = byArc[first], arcsEach = !areTwoWay && passages[way] is { Forward: > 0, Backward: > 0 } ? 2 : 1;
            while (end < byArc.Length && map.WayIds.Utf8(byArc[end]).SequenceEqual(map.WayIds.Utf8(way)))
                end++;
            string id = map.WayIds[way];
            for (int arc = 0; arc < end - first; arc++)
                ids.Add(end - first == arcsEach ? id : string.Create(CultureInfo.InvariantCulture, $"{id}_{1 + arc / arcsEach}"));
        }
        return ids.Build();
    }
}
