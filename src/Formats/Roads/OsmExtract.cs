using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>Gathers the nodes and the roads of an OpenStreetMap file, in any order, and makes a network of them.</summary>
internal sealed class OsmExtract(Input input)
{
    /// <summary>OpenStreetMap keeps coordinates as whole multiples of a ten-millionth of a degree.</summary>
    private const double StepsPerDegree = 1e7;

    private static readonly string[] KeptTags = ["highway", "name", "tunnel"];

    private readonly GrowableArray<long> nodeIds = new(), wayIds = new(), references = new();
    private readonly GrowableArray<(int X, int Y)> places = new();
    private readonly GrowableArray<int> ends = new();
    private readonly GrowableArray<Passage>[] passages = Array.ConvertAll(TravelProfile.All, _ => new GrowableArray<Passage>());
    private readonly TextColumn.Builder[] cells = Array.ConvertAll(KeptTags, _ => new TextColumn.Builder());
    private long keptLetters;
    private bool hasWays;

    public void AddNode(long id, double longitude, double latitude)
    {
        if (!(Math.Abs(longitude) <= 180 && Math.Abs(latitude) <= 90))
            throw input.Error($"Node {id} is not on the globe: latitude {Words.Number(latitude)}, longitude {Words.Number(longitude)}.");
        nodeIds.Add(id);
        places.Add(((int)Math.Round(longitude * StepsPerDegree), (int)Math.Round(latitude * StepsPerDegree)));
    }

    /// <summary>Keeps a way if anybody may travel on it.</summary>
    public void AddWay(long id, ReadOnlySpan<long> nodes, Tags tags)
    {
        hasWays = true;
        if (tags["highway"] is not { } highway || nodes.Length < 2)
            return;
        var byMode = Array.ConvertAll(TravelProfile.All, profile => profile.Of(highway, tags));
        if (!Array.Exists(byMode, passage => passage.IsOpen))
            return;
        if (references.Count + nodes.Length > RoadNetwork.MostPoints)
            throw RoadNetwork.TooLarge(input);
        wayIds.Add(id);
        references.Add(nodes);
        ends.Add(references.Count);
        for (int mode = 0; mode < byMode.Length; mode++)
            passages[mode].Add(byMode[mode]);
        for (int column = 0; column < cells.Length; column++)
        {
            // A PBF file gives a text once, however many ways have it.
            string text = tags[KeptTags[column]] ?? "";
            SizeLimits.CheckRepeated(input, keptLetters += Math.Max(0, text.Length - RoadNetwork.UsualCellBytes));
            cells[column].Add(text);
        }
    }

    /// <summary>An extract cuts ways at its border by leaving their nodes out. Each stretch that is left is a way of its own.</summary>
    public NetworkInstance Build()
    {
        if (!hasWays)
            throw input.Error("The file has no ways, and so no roads; it may be cut short, or hold only points.");
        int[] found = FindNodes();
        GrowableArray<int> points = new() { Expected = found.Length }, starts = new(), ways = new();
        starts.Add(0);
        for (int way = 0, at = 0; way < ends.Count; way++)
        {
            while (at < ends[way])
            {
                int first = at;
                while (at < ends[way] && found[at] >= 0)
                    at++;
                if (at - first > 1)
                {
                    points.Add(found.AsSpan(first..at));
                    starts.Add(points.Count);
                    ways.Add(way);
                }
                at = Math.Max(at, first + 1);
            }
        }
        if (ways.Count == 0 && ends.Count > 0)
            throw input.Error("The file has roads but not their nodes; export the ways together with their nodes.");
        return RoadNetwork.Read(input, MapOf(points.ToArray(), starts.ToArray(), ways.ToArray()));
    }

    /// <summary>By reference: the node's position among those read; negative where the file lacks it.</summary>
    private int[] FindNodes()
    {
        var ids = nodeIds.Untrimmed.AsSpan(0, nodeIds.Count);
        bool isSorted = true;
        for (int index = 1; index < ids.Length && isSorted; index++)
            isSorted = ids[index - 1] <= ids[index];
        if (!isSorted)
            ids.Sort(places.Untrimmed.AsSpan(0, ids.Length));
        int[] found = new int[references.Count];
        for (int index = 0; index < found.Length; index++)
            found[index] = ids.BinarySearch(references[index]);
        return found;
    }

    /// <param name="points">Positions among the nodes read, which become numbers among the nodes in use.</param>
    private RoadMap MapOf(int[] points, int[] starts, int[] ways)
    {
        double[] x = new double[points.Length], y = new double[points.Length];
        int[] numbers = new int[nodeIds.Count];
        GrowableArray<long> usedIds = new() { Expected = Math.Min(points.Length, numbers.Length) };
        for (int point = 0; point < points.Length; point++)
        {
            int node = points[point];
            x[point] = places[node].X / StepsPerDegree;
            y[point] = places[node].Y / StepsPerDegree;
            if (numbers[node] == 0)
            {
                usedIds.Add(nodeIds[node]);
                numbers[node] = usedIds.Count;
            }
            points[point] = numbers[node] - 1;
        }
        return new RoadMap(
            new Layout(x, y, IsGeographic: true), starts, points,
            Array.ConvertAll(passages, byWay => byWay.Untrimmed.Pick(ways)),
            TextColumn.Of(ways.Select(way => wayIds[way].ToString(CultureInfo.InvariantCulture))),
            [.. KeptTags.Select((key, column) => new SiteColumn(key, cells[column].Build().Pick(ways)))])
        {
            OsmIds = usedIds.ToArray(),
        };
    }
}
