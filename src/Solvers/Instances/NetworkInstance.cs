using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Instances;

/// <summary>
/// Nodes joined by sparse edges. The instance holds the arcs as listed, and its edges are one reading of them: a choice of
/// <see cref="Directions"/>, and of which parallel arc to take. The other readings are instances derived from it.
/// </summary>
internal sealed class NetworkInstance : Instance
{
    /// <summary>Made on first use, since a road file may serve only to place stops on, and those may be read in one direction only.</summary>
    private readonly Lazy<ArcMerger> merger;
    private readonly Graph? graph;
    private readonly Directions directions;
    private readonly int main;

    public NetworkInstance(TextColumn ids, WeightColumn[] weights, Arcs arcs)
        : this(ids, weights, arcs, new Lazy<ArcMerger>(() => new ArcMerger(ids.Count, arcs, Directions.Larger, DefaultWeight(weights))))
    {
    }

    private NetworkInstance(TextColumn ids, WeightColumn[] weights, Arcs arcs, Lazy<ArcMerger> merger)
        : base(ids, weights)
    {
        this.merger = merger;
        main = DefaultWeight(weights);
        Arcs = arcs;
    }

    private NetworkInstance(NetworkInstance source, Directions directions, int main, Graph? graph = null)
        : base(source)
    {
        this.directions = directions;
        this.main = main;
        merger = source.merger;
        Arcs = source.Arcs;
        Map = source.Map;
        this.graph = graph ?? new ArcMerger(NodeCount, Arcs, directions, main).Graph;
    }

    public Arcs Arcs { get; }

    public Graph Graph => graph ?? Merged.Graph;

    /// <summary>The map that it was made from, and for which mode of travel; null for any other network.</summary>
    public (RoadMap Ways, TravelMode Travel)? Map { get; init; }

    /// <summary>Whether it is roads with one-way streets, which paths and tours keep to without being asked.</summary>
    public bool HasOneWayRoads => (Map is not null || Snapped is not null) && !Arcs.AreTwoWay;

    /// <summary>The graph with every edge turned round, for searches towards a node.</summary>
    public Graph Transposed => IsDirected ? Derive(nameof(Transposed), Graph.Transposed) : Graph;

    public ArcChoices Choices => Derive(typeof(ArcChoices), () => new ArcChoices(NodeCount, Arcs, IsDirected, main));

    /// <summary>Those of its warnings that say which arcs its edges leave out or overstate.</summary>
    public IEnumerable<string> MergingWarnings => Merged.Warnings(listsDirections: false);

    internal override bool IsDirected => directions == Directions.AsWritten;

    internal override bool DirectionsDiffer => Merged.IsAsymmetric;

    private ArcMerger Merged => merger.Value;

    /// <summary>A network whose warnings are the reader's own, followed by those on how its arcs became edges.</summary>
    /// <param name="directed">Whether the input lists directions, so that an arc with no reverse is worth a warning.</param>
    public static NetworkInstance Of(
        TextColumn ids, WeightColumn[] weights, Arcs arcs, bool directed,
        IEnumerable<string>? warnings = null, Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null)
    {
        var merged = new ArcMerger(ids.Count, arcs, Directions.Larger, DefaultWeight(weights));
        return new NetworkInstance(ids, weights, arcs, new Lazy<ArcMerger>(merged))
        {
            Warnings = [.. warnings ?? [], .. merged.Warnings(directed)],
            Layout = layout,
            SiteColumns = columns ?? [],
        };
    }

    /// <summary>The same network, keeping among parallel arcs the lightest in this weight.</summary>
    public NetworkInstance WithMainWeight(int column) => column == main || Merged.Parallel == 0
        ? this
        : Derive((nameof(WithMainWeight), column), () => new NetworkInstance(this, directions, column));

    /// <summary>Whether some parallel arc that its edges leave out is lighter in one of these columns.</summary>
    public bool HasArcsToChoose(int[] columns) => Merged.Parallel > 0 && columns.Length > 1 && directions != Directions.Lighter && Derive(
        (nameof(HasArcsToChoose), string.Join(' ', columns)),
        () => new StrongBox<bool>(Choices.WhereSeveral(Graph).Any(at => at.Choices.Exists(choice => choice.Undercuts(at.Choices[0], columns)))))
        .Value;

    /// <summary>The same network, with the weights that a rule picks wherever there are parallel arcs. It is not kept.</summary>
    public NetworkInstance Choosing(Func<List<ArcChoice>, double[]> pick)
    {
        double[][] weights = Array.ConvertAll(Graph.Weights, values => (double[])values.Clone());
        foreach (var (slot, choices) in Choices.WhereSeveral(Graph))
        {
            foreach (var (column, weight) in pick(choices).Index())
                weights[column][slot] = weight;
        }
        return new NetworkInstance(this, directions, main, Graph with { Weights = weights });
    }

    /// <summary>The id of the arc that this reading takes from one node to another.</summary>
    public string EdgeId(int from, int to) => Arcs.IdOf(
        Choices.Between(from, to).First(choice => choice.Weights.Index().All(each => each.Item == Weigh(each.Index, from, to))).Arc);

    internal override double Weigh(int column, int a, int b) =>
        Graph.Find(a, b) is >= 0 and int slot ? Graph.Weights[column][slot] : double.PositiveInfinity;

    internal override Instance Reading(Directions wanted)
    {
        bool changesNothing = wanted == directions || (Merged is { Differing: 0, Parallel: 0 } && wanted switch
        {
            Directions.AsWritten => Merged.OneWay == 0,
            _ => !IsDirected,
        });
        return changesNothing || (wanted == Directions.AsWritten && Arcs.AreTwoWay)
            ? this
            : Derive(wanted, () => new NetworkInstance(this, wanted, main));
    }
}
