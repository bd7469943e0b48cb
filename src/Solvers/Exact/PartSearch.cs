using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>One way to go straight from one node to another.</summary>
/// <param name="Costs">In each of the search's columns.</param>
/// <param name="Id">The arc's id, where the model chooses among parallel arcs.</param>
internal sealed record Arc(Edge Edge, double[] Costs, string? Id);

/// <summary>
/// Finds, for a set of own sites given as a bit mask, the part that is lightest in the first column of edge weights
/// among those within a cap on each column. It is a branch and bound: the least cost of finishing a part is known exactly for
/// each column alone, so with one column the search goes straight to the answer.
/// </summary>
/// <remarks>
/// After the given columns come two surrogate ones, the scaled sums of all and of all but the first. A part within every cap is
/// within the same sums of the caps, and that rules out parts which each column alone would allow.
/// </remarks>
internal abstract class PartSearch : IPartSearch
{
    private readonly int given;
    private readonly double[] columnTotals, caps;
    private readonly CancellationToken stop;

    /// <summary>By pair of nodes, row after row.</summary>
    private readonly Arc[][] arcs;
    private (Part Part, double Cost)? best;

    /// <param name="columns">The instance's weights that edges pay, that of travel first.</param>
    protected PartSearch(Model model, int depot, int[] columns, CancellationToken stop)
    {
        this.stop = stop;
        Depot = depot;
        NodeCount = model.NodeCount;
        given = columns.Length;
        var nodes = Enumerable.Range(0, NodeCount);
        Arc[][] plain = [.. from a in nodes from b in nodes select ArcsBetween(model, new Edge(a, b), columns)];
        columnTotals = [.. columns.Select((_, column) =>
            plain.SelectMany(between => between).Sum(arc => arc.Costs[column]) is > 0 and double sum ? sum : 1)];
        var surrogates = Enumerable.Range(0, Math.Min(2, given - 1));
        arcs = Array.ConvertAll(plain, between => Array.ConvertAll(
            between, arc => arc with { Costs = [.. arc.Costs, .. surrogates.Select(first => Surrogate(first, arc.Costs))] }));
        caps = new double[given + surrogates.Count()];
        Costs = [.. caps.Select((_, column) => arcs.Select((between, pair) => pair % (NodeCount + 1) == 0
            ? 0
            : between.Select(arc => arc.Costs[column]).DefaultIfEmpty(double.PositiveInfinity).Min()).ToArray())];
    }

    /// <summary>A node, or -1.</summary>
    protected int Depot { get; }

    protected int NodeCount { get; }

    /// <summary>For each column: the least cost of an arc from each node to each, row after row.</summary>
    protected double[][] Costs { get; }

    /// <summary>The arcs of the part that is being built.</summary>
    protected List<Arc> Taken { get; } = [];

    /// <summary>The least that the edges of a part with these own sites can weigh in one column.</summary>
    public abstract double Least(int column, int own);

    /// <summary>The lightest part within the caps and the weight of its edges in the first column; or null.</summary>
    public (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps)
    {
        for (int column = 0; column < given; column++)
        {
            caps[column] = Math.Min(columnCaps[column], double.MaxValue);
            if (Least(column, own) > caps[column])
                return null;
        }
        CapSurrogates();
        best = null;
        Search(own);
        return best;
    }

    protected abstract void Search(int own);

    protected Arc[] Between(int from, int to) => arcs[from * NodeCount + to];

    /// <summary>Keeps a finished part; from now on only a lighter one is within the caps.</summary>
    protected void Keep(int[] sites, List<Arc> used, double cost)
    {
        best = (new Part(sites, [.. used.Select(arc => arc.Edge)], Depot) { EdgeIds = [.. used.Select(arc => arc.Id).OfType<string>()] }, cost);
        caps[0] = Math.BitDecrement(cost * (1 - 1e-12));
        CapSurrogates();
    }

    /// <summary>Sets <paramref name="after"/> to the loads with one more arc, and says whether the part can still be finished.</summary>
    /// <param name="rest">For each column, the least cost of finishing from each state.</param>
    protected bool TryAdd(ReadOnlySpan<double> loads, Span<double> after, Arc arc, double[][] rest, int state)
    {
        for (int column = caps.Length - 1; column >= 0; column--)
        {
            after[column] = loads[column] + arc.Costs[column];
            if (after[column] + rest[column][state] > caps[column])
                return false;
        }
        stop.ThrowIfCancellationRequested();
        return true;
    }

    /// <summary>
    /// The least that a part can weigh in the end if it goes on from one node to another; infinite if no arc there keeps to the caps.
    /// </summary>
    /// <param name="scratch">As long as the loads.</param>
    protected double Promise(ReadOnlySpan<double> loads, Span<double> scratch, int from, int to, double[][] rest, int state)
    {
        double least = double.PositiveInfinity;
        foreach (var arc in Between(from, to))
            least = TryAdd(loads, scratch, arc, rest, state) ? Math.Min(least, scratch[0] + rest[0][state]) : least;
        return least;
    }

    /// <summary>Leaves out an arc that another is as good as in every column.</summary>
    private static Arc[] ArcsBetween(Model model, Edge edge, int[] columns)
    {
        if (edge.From == edge.To || double.IsInfinity(model.Instance.Weigh(columns[0], edge.From, edge.To)))
            return [];
        if (!model.ChoosesArcs)
            return [new Arc(edge, Array.ConvertAll(columns, column => model.Instance.Weigh(column, edge.From, edge.To)), null)];
        var network = (NetworkInstance)model.Instance;
        List<ArcChoice> kept = [];
        foreach (var choice in network.Choices.Between(edge.From, edge.To))
        {
            if (!kept.TrueForAll(other => choice.Undercuts(other, columns)))
                continue;
            kept.RemoveAll(other => !other.Undercuts(choice, columns));
            kept.Add(choice);
        }
        return [.. kept.Select(choice => new Arc(edge, Array.ConvertAll(columns, column => choice.Weights[column]), network.Arcs.IdOf(choice.Arc)))];
    }

    private void CapSurrogates()
    {
        for (int surrogate = given; surrogate < caps.Length; surrogate++)
            caps[surrogate] = Math.Min(Surrogate(surrogate - given, caps) * (1 + 1e-12), double.MaxValue);
    }

    private double Surrogate(int first, double[] values)
    {
        double sum = 0;
        for (int column = first; column < given; column++)
            sum += values[column] / columnTotals[column];
        return sum;
    }
}
