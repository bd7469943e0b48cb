using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>Weighs a subproblem's links and sites as loads, with each weight in units that make a full part about one.</summary>
internal sealed class TravelLoads<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly MetricClosure closure;
    private readonly int[] stops;

    /// <summary>For each of the instance's columns in use, the load of one unit of it.</summary>
    private readonly (int Column, TLoad Load)[] columns;

    /// <summary>The subproblem's own copy of its coordinates, where a link is a straight line; else null.</summary>
    private readonly Point[]? points;

    /// <summary>By stop, on a small network of streets: the distances from its exit to each junction, and the junction of its entry.</summary>
    private readonly double[][]? fromExits;
    private readonly int[] entries = [];
    private readonly Metric metric;
    private readonly TLoad firstColumn, missing;
    private bool estimating;

    public TravelLoads(Subproblem subproblem)
    {
        var model = subproblem.Model;
        var weights = model.Weights;
        closure = subproblem.Closure;
        stops = subproblem.Stops;
        if (closure is StreetClosure streets && (fromExits = streets.Table(stops)) is not null)
            entries = Array.ConvertAll(stops, stop => streets.StepOf(stop).From);
        MayEstimate = closure.Estimates && fromExits is null;
        int[] nodes = subproblem.Nodes;
        Units = [.. weights.Select(weight => UnitOf(weight, subproblem))];
        columns = [.. model.Columns.Select(column =>
            (column, LoadOf(index => weights[index].Column == column ? weights[index].Factor / Units[index] : 0)))];
        firstColumn = columns[0].Load;
        SitesHaveLoads = weights.Any(weight => weight.AtSites is not null);
        AtSites = SitesHaveLoads ? [.. nodes.Select(node => LoadOf(index => weights[index].At(node) / Units[index]))] : new TLoad[nodes.Length];
        bool mainMayBeExceeded = model.Any && !model.Main.IsCapacity;
        HighestCeiling = Math.Min(mainMayBeExceeded ? double.MaxValue : model.Main.Limit / Units[0], 4.0 * subproblem.Parts.Count + 4);
        missing = LoadOf(index => index == 0 ? 2 * HighestCeiling + 1 : 2);
        if (model.Instance is PointInstance { Metric: not (Metric.Geo or Metric.Manhattan or Metric.Maximum) } instance)
        {
            var (x, y, z, _) = instance.Space;
            points = Array.ConvertAll(nodes, node => new Point(x[node], y[node], z?[node] ?? 0));
            metric = instance.Metric;
        }
    }

    /// <summary>For each of the model's weights: how much of it counts as one.</summary>
    public double[] Units { get; }

    /// <summary>The most main weight that any part is allowed. It is finite, so that a missing link can weigh more.</summary>
    public double HighestCeiling { get; }

    /// <summary>Whether links take a search, so that moves are first weighed on estimates.</summary>
    public bool MayEstimate { get; }

    public bool SitesHaveLoads { get; }

    /// <summary>By number: a site's service and demands.</summary>
    public TLoad[] AtSites { get; }

    /// <summary>A load from a value for each of the model's weights.</summary>
    /// <param name="rest">The value in the dimensions that the load has to spare.</param>
    public TLoad LoadOf(Func<int, double> value, double rest = 0)
    {
        TLoad load = default;
        var values = MemoryMarshal.Cast<TLoad, double>(new Span<TLoad>(ref load));
        for (int index = 0; index < values.Length; index++)
            values[index] = index < Units.Length ? value(index) : rest;
        return load;
    }

    /// <summary>Most moves are hopeless even with low estimates of their links, which spares a network the search for them.</summary>
    public void StartEstimating() => estimating = MayEstimate;

    /// <summary>Returns whether links have been estimated, so that a move which looks good must be weighed again.</summary>
    public bool StopEstimating()
    {
        bool was = estimating;
        estimating = false;
        return was;
    }

    /// <summary>The link from a to b. One that does not exist overloads its part, so the search may pass through it but never ends on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad Link(int a, int b)
    {
        if (points is null)
            return LinkByColumns(a, b);
        ref readonly Point p = ref points[a], q = ref points[b];
        double dx = p.X - q.X, dy = p.Y - q.Y, dz = p.Z - q.Z, norm = Math.Sqrt(dx * dx + dy * dy + dz * dz);
        return firstColumn * (metric == Metric.Plane ? norm : metric == Metric.Rounded ? Math.Floor(norm + 0.5) : FromNorm(norm));
    }

    /// <summary>As <see cref="Link"/>, for code that serves streets alone, in which a look-up in the table should not cost a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad StreetLink(int a, int b) => fromExits is null ? LinkByColumns(a, b) : LinkByTable(a, b);

    /// <summary>The bound; or, where there is none or the parts are to stay far below it, the weight of a mean part.</summary>
    private static double UnitOf(Weight weight, Subproblem subproblem)
    {
        bool main = ReferenceEquals(weight, subproblem.Model.Main);
        double bound = main && subproblem.Resources.Fleet is [var largest, ..] ? Math.Min(weight.Bound, largest) : weight.Bound;
        bool hasBound = bound > 0 && double.IsFinite(bound);
        if (hasBound && !(main && subproblem.Model.Objective == Objective.Heaviest))
            return bound;
        double mean = subproblem.Parts.Select(weight.Of).Where(double.IsFinite).DefaultIfEmpty().Average();
        return mean > 0 ? mean : hasBound ? bound : 1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double FromNorm(double norm) => PointInstance.FromNorm(metric, norm);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TLoad LinkByTable(int a, int b) => fromExits![a][entries[b]] is var length && length <= double.MaxValue ? firstColumn * length : missing;

    private TLoad LinkByColumns(int a, int b)
    {
        if (fromExits is not null)
            return LinkByTable(a, b);
        TLoad load = default;
        foreach (var (column, unit) in columns)
        {
            double length = estimating ? closure.Estimate(column, stops[a], stops[b]) : closure.Length(column, stops[a], stops[b]);
            if (double.IsPositiveInfinity(length))
                return missing;
            load += unit * length;
        }
        return load;
    }

    private readonly record struct Point(double X, double Y, double Z);
}
