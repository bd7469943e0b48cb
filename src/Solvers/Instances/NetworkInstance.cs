namespace Coppice.Solvers.Instances;

/// <summary>
/// Sites joined by sparse edges. Which of two parallel arcs is kept depends on the main weight, so the instance
/// holds the arcs as listed, and its edges are those for one choice of main weight.
/// </summary>
internal sealed class NetworkInstance : Instance
{
    private readonly int main;

    public NetworkInstance(TextColumn ids, WeightColumn[] weights, Arcs arcs)
        : this(ids, weights, arcs, DefaultWeight(weights), null)
    {
    }

    private NetworkInstance(TextColumn ids, WeightColumn[] weights, Arcs arcs, int main, Graph? graph)
        : base(ids, weights)
    {
        this.main = main;
        Arcs = arcs;
        Graph = graph ?? Graph.Of(ids.Count, arcs, main);
    }

    public Arcs Arcs { get; }

    public Graph Graph { get; }

    /// <summary>A network whose warnings are the reader's own, followed by those on how its arcs became edges.</summary>
    /// <param name="directed">Whether the input lists directions, so that an arc with no reverse is worth a warning.</param>
    public static NetworkInstance Of(
        TextColumn ids, WeightColumn[] weights, Arcs arcs, bool directed,
        IEnumerable<string>? warnings = null, Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null)
    {
        int main = DefaultWeight(weights);
        var graph = Graph.Of(ids.Count, arcs, main);
        return new NetworkInstance(ids, weights, arcs, main, graph)
        {
            Warnings = [.. warnings ?? [], .. graph.Warnings(directed)],
            Layout = layout,
            SiteColumns = columns ?? [],
        };
    }

    /// <summary>The same network, keeping among parallel arcs the lightest in this weight.</summary>
    public NetworkInstance WithMainWeight(int column) => column == main || Graph.ParallelArcs == 0
        ? this
        : Derive((typeof(NetworkInstance), column), () =>
            new NetworkInstance(NodeIds, WeightColumns, Arcs, column, null) { Warnings = Warnings, SiteColumns = SiteColumns, Layout = Layout });

    internal override double Weigh(int column, int a, int b) =>
        Graph.Find(a, b) is >= 0 and int slot ? Graph.Weights[column][slot] : double.PositiveInfinity;
}
