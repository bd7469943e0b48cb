using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>Weighs a region's links and sites as loads, with each weight in units that make a full part about one.</summary>
internal sealed class TravelLoads<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly MetricClosure closure;
    private readonly int[] sites;

    /// <summary>For each of the instance's columns in use, the load of one unit of it.</summary>
    private readonly (int Column, TLoad Load)[] columns;

    /// <summary>The region's own copy of its coordinates, where a link is a straight line; else null.</summary>
    private readonly Point[]? points;

    private readonly Metric metric;
    private readonly TLoad firstColumn, missing;
    private readonly bool mayGuess;
    private bool guessing;

    public TravelLoads(Subproblem region)
    {
        var model = region.Model;
        (closure, sites, mayGuess) = (region.MetricClosure, region.Sites, region.MetricClosure.Guesses);
        Units = [.. model.Weights.Select(weight => UnitOf(weight, region))];
        columns = [.. model.Columns.Select(column =>
            (column, Lanes(lane => model.Weights[lane].Column == column ? model.Weights[lane].Factor / Units[lane] : 0)))];
        firstColumn = columns[0].Load;
        HasService = model.Weights.Any(weight => weight.Services is not null);
        Services = HasService
            ? [.. sites.Select(site => Lanes(lane => model.Weights[lane].Service(site) / Units[lane]))]
            : new TLoad[sites.Length];

        HighestCeiling = Math.Min(model.Any ? double.MaxValue : model.Main.Limit / Units[0], 4.0 * region.Parts.Count + 4);
        missing = Lanes(lane => lane == 0 ? 2 * HighestCeiling + 1 : 2);
        if (model.Instance is PointInstance { Metric: not (Metric.Geo or Metric.Manhattan or Metric.Maximum) } instance)
        {
            var (x, y, z) = instance.Space;
            points = Array.ConvertAll(sites, site => new Point(x[site], y[site], z?[site] ?? 0));
            metric = instance.Metric;
        }
    }

    /// <summary>By lane: how much of its weight counts as one.</summary>
    public double[] Units { get; }

    /// <summary>The most main weight that any part is allowed. It is finite, so that a missing link can weigh more.</summary>
    public double HighestCeiling { get; }

    public bool HasService { get; }

    public TLoad[] Services { get; }

    /// <summary>A load from a value for each of the model's weights.</summary>
    public TLoad Lanes(Func<int, double> value, double rest = 0)
    {
        TLoad load = default;
        var lanes = MemoryMarshal.Cast<TLoad, double>(new Span<TLoad>(ref load));
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane] = lane < Units.Length ? value(lane) : rest;
        return load;
    }

    /// <summary>Most moves are hopeless even with low guesses at their links, which spares the search for them.</summary>
    public void StartGuessing() => guessing = mayGuess;

    /// <summary>Returns whether links have been guessed, so that a move which looks good must be weighed again.</summary>
    public bool StopGuessing()
    {
        (bool was, guessing) = (guessing, false);
        return was;
    }

    /// <summary>A link that does not exist overloads its part, so the search may pass through it but never ends on it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLoad Link(int a, int b)
    {
        if (points is null)
            return LinkByColumns(a, b);
        ref readonly Point p = ref points[a], q = ref points[b];
        double dx = p.X - q.X, dy = p.Y - q.Y, dz = p.Z - q.Z, norm = Math.Sqrt(dx * dx + dy * dy + dz * dz);
        return firstColumn * (metric == Metric.Plane ? norm : metric == Metric.Rounded ? Math.Floor(norm + 0.5) : FromNorm(norm));
    }

    private static double UnitOf(Weight weight, Subproblem region)
    {
        bool main = ReferenceEquals(weight, region.Model.Main);
        double bound = main && region.Stock is [var largest, ..] ? Math.Min(weight.Bound, largest) : weight.Bound;
        if (bound > 0 && double.IsFinite(bound) && !(main && region.Model.Parts is not null))
            return bound;
        double mean = region.Parts.Select(weight.Of).Where(double.IsFinite).DefaultIfEmpty().Average();
        return mean > 0 ? mean : bound > 0 && double.IsFinite(bound) ? bound : 1;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double FromNorm(double norm) => PointInstance.FromNorm(metric, norm);

    private TLoad LinkByColumns(int a, int b)
    {
        TLoad load = default;
        foreach (var (column, unit) in columns)
        {
            double length = guessing ? closure.Guess(column, sites[a], sites[b]) : closure.Length(column, sites[a], sites[b]);
            if (double.IsPositiveInfinity(length))
                return missing;
            load += unit * length;
        }
        return load;
    }

    private readonly record struct Point(double X, double Y, double Z);
}
