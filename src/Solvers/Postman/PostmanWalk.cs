using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Postman;

/// <summary>
/// One walk that serves every street of a model: they are joined up, made even or balanced by the lightest passes, and walked as an Euler
/// circuit. It is a shortest one where <see cref="RequiredStreets.HaveExactWalk"/>. Otherwise it follows Frederickson's heuristics for
/// the rural and the mixed postman (1979). Where the work limit runs out, odd junctions are paired greedily.
/// </summary>
internal sealed class PostmanWalk
{
    private readonly Model model;
    private readonly RequiredStreets required;
    private readonly NetworkInstance network;
    private readonly WeightedSum blend;
    private readonly WorkLimit limit;

    /// <summary>What the circuit is to walk, with and without a direction so far. A step that serves no street may stand for a whole path.</summary>
    private readonly List<(Edge Step, int Street)> directed = [], undirected = [];

    private PostmanWalk(Model model, WeightedSum blend, WorkLimit limit)
    {
        this.model = model;
        this.blend = blend;
        this.limit = limit;
        required = RequiredStreets.Of(model);
        network = (NetworkInstance)model.Instance;

        var connectors = Connectors();
        var deadheads = network.IsDirected ? Balance(connectors) : MakeEven(connectors);
        LeastPassed = network.IsDirected || connectors.Count == 0 ? deadheads.Least : 0;
        Depot = !model.HasDepot ? Part.NoDepot : deadheads.Ends?.From ?? required.Home;
        Order = Circuit(deadheads.Ends);
    }

    /// <summary>The streets in order, each with its bits inverted if it is served against its <see cref="Streets.Ends"/>.</summary>
    public int[] Order { get; }

    /// <summary>The depot that it starts from; <see cref="Part.NoDepot"/> if it touches none.</summary>
    public int Depot { get; }

    /// <summary>One path, or any number of tours, pass at least this much of the blended length.</summary>
    public double LeastPassed { get; }

    /// <summary>Kept with the model, since a solve's first step may need it twice. Only the first caller's limit counts.</summary>
    public static PostmanWalk Of(Model model, WeightedSum blend, WorkLimit limit) =>
        model.Derive((typeof(PostmanWalk), blend.Key), () => new PostmanWalk(model, blend, limit));

    private static IEnumerable<(Edge, int)> Passes(IEnumerable<Edge> steps) => steps.Select(step => (step, Streets.None));

    private (Edge Step, int Street) Serving(int street) => (model.Streets!.Ends(street), street);

    /// <summary>A minimum spanning tree of the pieces that the streets make.</summary>
    private List<Edge> Connectors()
    {
        if (required.PieceCount == 1)
            return [];
        var pieces = required.Pieces();
        var forest = new TerminalForest(required.Undirected, blend.Over(required.Undirected), required.Junctions).Forest;
        return [.. forest.Edges.Where(pair => pieces.Union(pair.From, pair.To))];
    }

    private Deadheads MakeEven(List<Edge> connectors)
    {
        undirected.AddRange([.. model.Sites.Select(Serving), .. Passes(connectors)]);
        return PairOddJunctions(blend.Over(network.Graph), required.Open);
    }

    /// <summary>The two-way streets that the flow leaves without a direction are made even by passes along two-way streets.</summary>
    private Deadheads Balance(List<Edge> connectors)
    {
        double[] lengths = blend.Over(network.Graph);
        var (deadheads, ways) = required.Balance(lengths, limit);
        directed.AddRange([.. required.OneWay.Select(Serving), .. Passes([.. deadheads.Passes, .. connectors])]);
        directed.AddRange(Passes(connectors.Select(connector => connector.Reversed)));
        foreach (var ((step, street), way) in required.TwoWay.Select(Serving).Zip(ways))
            (way == 0 ? undirected : directed).Add((way < 0 ? step.Reversed : step, street));
        if (undirected.Count > 0)
            PairOddJunctions([.. lengths.Zip(blend.Over(network.Transposed), Math.Max)], open: null);
        return deadheads;
    }

    private Deadheads PairOddJunctions(double[] lengths, OpenEnds? open)
    {
        bool[] isOdd = Parity.OddNodes(model.NodeCount, undirected.Select(each => each.Step));
        var deadheads = TJoin.Of(network.Graph, lengths, isOdd, open, limit)
            ?? new Deadheads(GreedyPairs.Of(network.Graph, lengths, Array.FindAll(required.Junctions, node => isOdd[node])), 0);
        undirected.AddRange(Passes(deadheads.Passes));
        return deadheads;
    }

    /// <param name="ends">For an open walk, which is made a circuit through one more node.</param>
    private int[] Circuit(Edge? ends)
    {
        int outside = model.NodeCount, first = ends is not null ? outside : Depot != Part.NoDepot ? Depot : required.Junctions[0];
        if (ends is var (start, end))
            (network.IsDirected ? directed : undirected).InsertRange(0, Passes([new Edge(outside, start), new Edge(end, outside)]));

        var steps = Walk(undirected, eitherWay: true);
        if (directed.Count > 0)
            steps = Walk([.. directed, .. steps], eitherWay: false);
        return [.. steps.Where(each => each.Street != Streets.None)
            .Select(each => each.Step == model.Streets!.Ends(each.Street) ? each.Street : ~each.Street)];

        List<(Edge Step, int Street)> Walk(List<(Edge Step, int Street)> all, bool eitherWay) =>
            EulerWalk.Of(outside + 1, all.ConvertAll(each => each.Step), eitherWay, first)
                .ConvertAll(index => index >= 0 ? all[index] : (all[~index].Step.Reversed, all[~index].Street));
    }
}
