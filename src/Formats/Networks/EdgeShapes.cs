using System.Text;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>The lines that a network's file gives its edges, as WKT or WKB. They are only drawn: weights stay as the file states them.</summary>
internal sealed class EdgeShapes(Input input)
{
    /// <summary>How far an end of a line may be from its node, as a share of the line's reach.</summary>
    private const double Slack = 0.25;

    private static readonly string[] Names = ["geometry", "geom", "thegeom", "geomway", "wkt", "wkbgeometry"];

    private readonly GrowableArray<double> xs = new(), ys = new();

    /// <summary>By arc: the indexes of its first and last point; equal if it has no line.</summary>
    private readonly GrowableArray<(int First, int Last)> ends = new();
    private readonly Geometry geometry = new();
    private WellKnown? wellKnown;

    public static bool IsColumn(string name) => Names.Contains(ColumnNames.Key(name));

    /// <summary>Takes the next arc's line. A cell that is not one line is passed over.</summary>
    /// <param name="isReversed">Whether the arc runs against it.</param>
    public void Add(ReadOnlySpan<byte> cell, bool isReversed = false)
    {
        geometry.Clear();
        if (!cell.IsEmpty && WellKnown.Recognises(Encoding.UTF8.GetString(cell)))
            (wellKnown ??= new WellKnown()).ReadText(cell, geometry);
        int first = xs.Count;
        foreach (var (x, y) in geometry is { Fault: null, PieceCount: 1 } && geometry.KindOf(0) == PieceKind.Line ? geometry.PositionsOf(0) : [])
        {
            xs.Add(x);
            ys.Add(y);
        }
        int last = Math.Max(first, xs.Count - 1);
        ends.Add(isReversed ? (last, first) : (first, last));
    }

    /// <summary>Each node where a line begins or ends, if that places them all.</summary>
    public Layout? LayoutOf(Arcs arcs, int nodeCount) => xs.Count == 0 ? null : LayoutOf(arcs, nodeCount, (arc, isStart) =>
        ends[arc] is var (first, last) && first == last ? null : isStart ? (xs[first], ys[first]) : (xs[last], ys[last]));

    /// <summary>Each node at an end of one of its arcs, if that places them all.</summary>
    /// <param name="placeOf">Takes an arc, and whether its start is wanted or its end.</param>
    public static Layout? LayoutOf(Arcs arcs, int nodeCount, Func<int, bool, (double X, double Y)?> placeOf)
    {
        double[] x = new double[nodeCount], y = new double[nodeCount];
        Array.Fill(x, double.NaN);
        for (int end = 2 * arcs.Count - 1; end >= 0; end--)
        {
            int node = (end % 2 == 0 ? arcs.From : arcs.To)[end / 2];
            if (placeOf(end / 2, end % 2 == 0) is { } place)
                (x[node], y[node]) = place;
        }
        return x.Any(double.IsNaN) ? null : new Layout(x, y, Globe.Resembles(x, y));
    }

    /// <summary>The same network with the bends of those lines that run between their arcs' nodes, whichever way round.</summary>
    public NetworkInstance Attach(NetworkInstance network)
    {
        if (xs.Count == 0 || network.Layout is not { } layout)
            return network;
        double[] x = xs.ToArray(), y = ys.ToArray();
        if (Places.SystemOf(input, stated: null)?.Unprojection is { } unprojection)
        {
            for (int point = 0; point < x.Length; point++)
                (x[point], y[point]) = unprojection.Apply(x[point], y[point]) ?? (double.NaN, double.NaN);
        }
        var arcs = network.Arcs;
        var bends = new Bends(x, y, new int[arcs.Count], new int[arcs.Count]);
        int astray = 0;
        foreach (int arc in Enumerable.Range(0, arcs.Count).Where(arc => Math.Abs(ends[arc].Last - ends[arc].First) > 1))
        {
            var (first, last) = ends[arc];
            double Gap(int start, int end) => Apart(start, layout, arcs.From[arc]) + Apart(end, layout, arcs.To[arc]);
            if (Gap(last, first) < Gap(first, last))
                (first, last) = (last, first);
            int step = Math.Sign(last - first);
            double reach = Enumerable.Range(Math.Min(first, last), Math.Abs(last - first) + 1)
                .Average(point => double.Hypot(x[point] - x[first], y[point] - y[first]));
            if (Gap(first, last) <= Slack * reach)
                (bends.First[arc], bends.Counts[arc]) = (first + step, last - first - step);
            else
                astray++;
        }
        string[] warning = astray == 0 ? [] : [$"{Words.Count(astray, "edge")} drawn straight, since the geometry does not end at the nodes."];
        return new NetworkInstance(network.NodeIds, network.WeightColumns, arcs with { Bends = bends })
        {
            Layout = layout,
            SiteColumns = network.SiteColumns,
            Warnings = [.. network.Warnings, .. warning],
        };

        double Apart(int point, Layout nodes, int node) => double.Hypot(x[point] - nodes.X[node], y[point] - nodes.Y[node]);
    }
}
