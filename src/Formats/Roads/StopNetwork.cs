using System.Globalization;
using System.Text;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>
/// Makes the instance for stops on roads, by cutting each road where stops join it. Its nodes are the stops, the roads' junctions, and
/// two more on each parallel road or loop, so that a pair of nodes names one road. Their order is part of the stored format.
/// </summary>
internal sealed class StopNetwork
{
    /// <summary>In metres, or a plane's own unit. Two nodes this near are one place, so even on a one-way road either may come first.</summary>
    private const double SamePlace = 0.01;

    private readonly RoadList list;
    private readonly Arcs whole;
    private readonly int stopCount;
    private readonly GrowableArray<double> xs = new(), ys = new();
    private readonly GrowableArray<int> from = new(), to = new(), firstBends = new(), bendCounts = new();
    private readonly GrowableArray<double>[] weights;
    private readonly double samePlace;

    private StopNetwork(NetworkInstance roads, SnappedStops snapped)
    {
        list = RoadList.Of(roads);
        whole = roads.Arcs;
        stopCount = snapped.Count;
        samePlace = snapped.Unit == Unit.None ? 0 : SamePlace;
        weights = Array.ConvertAll(whole.Weights, _ => new GrowableArray<double>());
        foreach (var (stop, snap) in snapped.Snaps.Index())
            AddNode(snap.IsStranded ? (snapped.Stops.X[stop], snapped.Stops.Y[stop]) : list.Place(list.Roads[snap.Road].Arc, snap.Along));
        xs.Add(roads.Layout!.X);
        ys.Add(roads.Layout.Y);

        var stops = snapped.Snaps.Index().ToLookup(stop => stop.Item.Road, stop => new Cut(stop.Item.Along, stop.Index));
        List<Cut> cuts = [];
        for (int number = 0; number < list.Roads.Length; number++)
        {
            var road = list.Roads[number];
            int pieces = list.PieceCount(road.Arc);
            cuts.Clear();
            cuts.AddRange(stops[number]);
            for (int third = 1; third <= 2 && road.IsParallel; third++)
                cuts.Add(new Cut(third * pieces / 3.0, AddNode(list.Place(road.Arc, third * pieces / 3.0))));
            AddRoad(road, cuts);
        }
    }

    public static NetworkInstance Of(NetworkInstance roads, SnappedStops snapped, IReadOnlyList<string> warnings) =>
        new StopNetwork(roads, snapped).Build(roads, snapped, warnings);

    private int AddNode((double X, double Y) place)
    {
        xs.Add(place.X);
        ys.Add(place.Y);
        return xs.Count - 1;
    }

    private void AddRoad(Road road, List<Cut> cuts)
    {
        var (start, end) = (new Cut(0, stopCount + whole.From[road.Arc]), new Cut(list.PieceCount(road.Arc), stopCount + whole.To[road.Arc]));
        if (cuts.Count == 0)
        {
            AddStretch(road, start, end, share: 1, isOnePlace: false);
            return;
        }
        cuts.Sort();
        cuts.Add(end);
        double[] lengths = [.. cuts.Prepend(start).Zip(cuts, (a, b) => Length(road.Arc, a.Along, b.Along))];
        double total = lengths.Sum();
        for (int index = 0; index < cuts.Count; start = cuts[index++])
            AddStretch(road, start, cuts[index], total > 0 ? lengths[index] / total : 1.0 / cuts.Count, total > 0 && lengths[index] <= samePlace);
    }

    private double Length(int arc, double start, double end)
    {
        double length = 0;
        for (double next; start < end; start = next)
        {
            next = Math.Min(end, Math.Floor(start) + 1);
            length += Lengths.Between(list.Place(arc, start), list.Place(arc, next), list.IsGeographic);
        }
        return length;
    }

    /// <param name="share">How much of the road's length lies between the two cuts.</param>
    private void AddStretch(Road road, Cut start, Cut end, double share, bool isOnePlace)
    {
        // The road's bend b lies at b + 1 along it.
        int first = (int)start.Along, count = Math.Max(0, (int)Math.Ceiling(end.Along) - 1 - first);
        int step = whole.Bends?.Counts[road.Arc] < 0 ? -1 : 1, firstBend = whole.Bends?.At(road.Arc, first) ?? 0;
        AddArc(start.Node, end.Node, road.Arc, firstBend, step * count);
        if (!list.AreTwoWay && (road.Back >= 0 || isOnePlace))
            AddArc(end.Node, start.Node, road.Back >= 0 ? road.Back : road.Arc, firstBend + step * (count - 1), -step * count);

        void AddArc(int tail, int head, int like, int bend, int bends)
        {
            from.Add(tail);
            to.Add(head);
            firstBends.Add(bend);
            bendCounts.Add(bends);
            for (int column = 0; column < weights.Length; column++)
                weights[column].Add(share * whole.Weights[column][like]);
        }
    }

    private NetworkInstance Build(NetworkInstance roads, SnappedStops snapped, IReadOnlyList<string> warnings)
    {
        var arcs = new Arcs(from.ToArray(), to.ToArray(), Array.ConvertAll(weights, values => values.ToArray()))
        {
            AreTwoWay = list.AreTwoWay,
            AreFromOpenStreetMap = whole.AreFromOpenStreetMap,
            Bends = whole.Bends is { } bends ? bends with { First = firstBends.ToArray(), Counts = bendCounts.ToArray() } : null,
        };
        bool decimalComma = snapped.Stops.SiteColumns.Any(column => column.DecimalComma);
        var offsets = new SiteColumn(
            snapped.Unit == Unit.None ? "snap_distance" : "snap_distance_m",
            TextColumn.Of(snapped.Snaps.Select(snap => Words.Number(Math.Round(snap.Offset, 1)).Replace('.', decimalComma ? ',' : '.'))),
            decimalComma,
            snapped.Unit);
        return new NetworkInstance(Ids(snapped.Stops.NodeIds, roads.NodeIds), roads.WeightColumns, arcs)
        {
            Snapped = snapped,
            Layout = new Layout(xs.ToArray(), ys.ToArray(), list.IsGeographic),
            SiteColumns = [.. snapped.Stops.SiteColumns.Where(column => column.Name != offsets.Name), offsets],
            Warnings = warnings,
        };
    }

    /// <summary>The stops keep their ids. The other nodes' begin in a way that no stop's does.</summary>
    private TextColumn Ids(TextColumn stops, TextColumn junctions)
    {
        string mark = "/";
        while (stops.Any(id => id.StartsWith($"junction{mark}", StringComparison.Ordinal) || id.StartsWith($"bend{mark}", StringComparison.Ordinal)))
            mark += "/";
        byte[] prefix = Encoding.UTF8.GetBytes($"junction{mark}");
        var ids = new TextColumn.Builder();
        for (int stop = 0; stop < stops.Count; stop++)
            ids.Add(stops.Utf8(stop));
        for (int junction = 0; junction < junctions.Count; junction++)
            ids.Add([.. prefix, .. junctions.Utf8(junction)]);
        for (int bend = 1; ids.Count < xs.Count; bend++)
            ids.Add(string.Create(CultureInfo.InvariantCulture, $"bend{mark}{bend}"));
        return ids.Build();
    }

    /// <summary>A node at a <see cref="Snap.Along"/>.</summary>
    private readonly record struct Cut(double Along, int Node) : IComparable<Cut>
    {
        public int CompareTo(Cut other) => (Along, Node).CompareTo((other.Along, other.Node));
    }
}
