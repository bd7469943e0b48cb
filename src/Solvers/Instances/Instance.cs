using Coppice.Solvers.Instances;

namespace Coppice.Solvers;

/// <summary>Sites and the weights between them: points, matrices or a network. It never changes, so threads may share it.</summary>
public abstract class Instance
{
    private Memo derived = new();
    private IReadOnlyList<SiteColumn> siteColumns = [];

    private protected Instance(TextColumn ids, WeightColumn[] weights)
    {
        NodeIds = ids;
        WeightColumns = weights;
        Weights = [.. weights.Select(weight => weight.Name)];
    }

    /// <summary>For another reading of the same input.</summary>
    private protected Instance(Instance source)
        : this(source.NodeIds, source.WeightColumns)
    {
        Warnings = source.Warnings;
        SiteColumns = source.SiteColumns;
        Layout = source.Layout;
        Stated = source.Stated;
        Snapped = source.Snapped;
    }

    /// <summary>The number of sites, counting those that a problem may make depots.</summary>
    public int SiteCount => Snapped?.Count ?? NodeCount;

    /// <summary>Each site's id. A <see cref="Part"/> names sites by their position in this list.</summary>
    /// <remarks>Where sites were placed on roads, the ids of the junctions follow theirs.</remarks>
    public IReadOnlyList<string> Ids => NodeIds;

    /// <summary>The names of the weights.</summary>
    public IReadOnlyList<string> Weights { get; }

    /// <summary>What a reader had to assume or leave out. Every result repeats these.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>A node is a point, a matrix row or a junction. The problem says which nodes are sites to cover and which are depots.</summary>
    internal int NodeCount => NodeIds.Count;

    internal TextColumn NodeIds { get; }

    /// <summary>Null unless the input file states a problem of its own.</summary>
    internal StatedProblem? Stated { get; private set; }

    /// <summary>Null unless the sites are stops that were placed on roads.</summary>
    internal SnappedStops? Snapped { get; init; }

    /// <summary>Whether <see cref="Weigh"/> may differ between the two directions.</summary>
    internal virtual bool IsDirected => false;

    /// <summary>Whether the input gives some pair of nodes different weights in its two directions.</summary>
    internal virtual bool DirectionsDiffer => false;

    internal WeightColumn[] WeightColumns { get; }

    internal IReadOnlyList<SiteColumn> SiteColumns { get => siteColumns; init => siteColumns = value; }

    /// <summary>Null where the input has no coordinates.</summary>
    internal virtual Layout? Layout { get; init; }

    /// <summary>Points in the plane, with the Euclidean <c>distance</c>.</summary>
    /// <param name="ids">Distinct ids; by default numbers from 1.</param>
    /// <exception cref="InputException">A coordinate is not finite, or the ids do not fit the points.</exception>
    public static Instance FromPoints(IEnumerable<(double X, double Y)> points, IEnumerable<string>? ids = null) =>
        InstanceFactory.Points(points, ids, Metric.Plane);

    /// <summary>Points on the Earth, in degrees, with the great-circle <c>distance</c> in kilometres.</summary>
    /// <param name="ids">Distinct ids; by default numbers from 1.</param>
    /// <exception cref="InputException">A coordinate is out of range, or the ids do not fit the points.</exception>
    public static Instance FromCoordinates(IEnumerable<(double Latitude, double Longitude)> points, IEnumerable<string>? ids = null) =>
        InstanceFactory.Points(points.Select(point => (point.Longitude, point.Latitude)), ids, Metric.Sphere);

    /// <summary>A square matrix for each named weight. Infinity means no edge.</summary>
    /// <remarks>Where two directions differ the larger counts, unless the problem is directed.</remarks>
    /// <param name="ids">Distinct ids; by default numbers from 1.</param>
    /// <exception cref="InputException">A weight is negative or not a number, or the sizes differ.</exception>
    public static Instance FromMatrices(IReadOnlyDictionary<string, double[,]> matrices, IEnumerable<string>? ids = null) =>
        InstanceFactory.Matrices(matrices, ids);

    /// <summary>A network, whose sites are the ends of its arcs. An arc may be used both ways, unless the problem is directed.</summary>
    /// <param name="weights">The weights' names, in the order that each arc gives their values.</param>
    /// <exception cref="InputException">A weight is negative or not finite, or an arc has too few or too many.</exception>
    public static Instance FromNetwork(IReadOnlyList<string> weights, IEnumerable<(string From, string To, double[] Weights)> arcs) =>
        InstanceFactory.Network(weights, arcs);

    /// <summary>The same instance with a number for each site, such as its demand, for capacities and service to name.</summary>
    /// <param name="name">It replaces a column of the same name.</param>
    /// <param name="values">In the order of <see cref="Ids"/>.</param>
    /// <exception cref="InputException">There is not one value for each site.</exception>
    public Instance WithColumn(string name, IEnumerable<double> values) => WithColumns([InstanceFactory.Column(this, name, values)]);

    /// <summary>The same instance with more columns, which replace those of the same names.</summary>
    internal Instance WithColumns(IReadOnlyList<SiteColumn> columns)
    {
        var copy = Copy();
        copy.siteColumns = [.. siteColumns.Where(own => columns.All(column => column.Name != own.Name)), .. columns];
        return copy;
    }

    /// <summary>The same instance, with the problem that its file states.</summary>
    internal Instance Stating(StatedProblem? stated)
    {
        if (stated is null)
            return this;
        var copy = Copy();
        copy.Stated = stated;
        return copy;
    }

    /// <summary>The column that is the main weight unless the problem names another.</summary>
    internal static int DefaultWeight(IReadOnlyList<WeightColumn> weights)
    {
        string[] names = [.. weights.Select(weight => weight.Name)];
        foreach (string usual in (string[])["distance", "length", "weight"])
        {
            if (Array.IndexOf(names, usual) is >= 0 and int column)
                return column;
        }
        return 0;
    }

    /// <summary>One weight of the edge from one node to a different one; infinite where there is no edge.</summary>
    internal abstract double Weigh(int column, int a, int b);

    /// <summary>Says that edges at these few nodes are about to be weighed, so that their data can be fetched together.</summary>
    internal virtual void Prefetch(ReadOnlySpan<int> nodes)
    {
    }

    /// <summary>The same input with its directions read another way; this very instance where that changes nothing.</summary>
    internal virtual Instance Reading(Directions wanted) => this;

    /// <summary>Keeps what depends on the instance alone, such as a spanning tree, for the next step or job that asks.</summary>
    internal T Derive<T>(object key, Func<T> compute)
        where T : class => derived.Get(key, compute);

    /// <summary>Shares the arrays, but not what was derived, since other readings carry the columns that are about to change.</summary>
    private Instance Copy()
    {
        var copy = (Instance)MemberwiseClone();
        copy.derived = new Memo();
        return copy;
    }
}
