using Coppice.Solvers.Instances;

namespace Coppice.Solvers;

/// <summary>Sites and the weights between them: points, matrices or a network. It never changes, so threads may share it.</summary>
public abstract class Instance
{
    private readonly Memo derived = new();

    private protected Instance(TextColumn ids, WeightColumn[] weights)
    {
        NodeIds = ids;
        WeightColumns = weights;
        Weights = [.. weights.Select(weight => weight.Name)];
    }

    /// <summary>The number of sites.</summary>
    public int SiteCount => NodeIds.Count;

    /// <summary>Each site's id. A <see cref="Part"/> names sites by their position in this list.</summary>
    public IReadOnlyList<string> Ids => NodeIds;

    /// <summary>The names of the weights.</summary>
    public IReadOnlyList<string> Weights { get; }

    /// <summary>What a reader had to assume or leave out. Every result repeats these.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal TextColumn NodeIds { get; }

    internal WeightColumn[] WeightColumns { get; }

    internal IReadOnlyList<SiteColumn> SiteColumns { get; init; } = [];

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

    /// <summary>A square matrix for each named weight. Infinity means no edge; where two directions differ, the larger counts.</summary>
    /// <param name="ids">Distinct ids; by default numbers from 1.</param>
    /// <exception cref="InputException">A weight is negative or not a number, or the sizes differ.</exception>
    public static Instance FromMatrices(IReadOnlyDictionary<string, double[,]> matrices, IEnumerable<string>? ids = null) =>
        InstanceFactory.Matrices(matrices, ids);

    /// <summary>A network, whose sites are the ends of its arcs. An arc may be used both ways.</summary>
    /// <param name="weights">The weights' names, in the order that each arc gives their values.</param>
    /// <exception cref="InputException">A weight is negative or not finite, or an arc has too few or too many.</exception>
    public static Instance FromNetwork(IReadOnlyList<string> weights, IEnumerable<(string From, string To, double[] Weights)> arcs) =>
        InstanceFactory.Network(weights, arcs);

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

    /// <summary>One weight of the edge between two different sites: the same both ways, and infinite where there is no edge.</summary>
    internal abstract double Weigh(int column, int a, int b);

    /// <summary>Keeps what depends on the instance alone, such as a spanning tree, for the next step or job that asks.</summary>
    internal T Derive<T>(object key, Func<T> compute)
        where T : class => derived.Get(key, compute);
}
