using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// Where the sites are streets, a link is the shortest path from one stop's exit to the next one's entry. A stop is a junction, a street
/// in the direction that this closure has it face, or, with its bits inverted, a street in the other direction.
/// </summary>
internal sealed class StreetClosure(Model model, WeightedSum blend, NetworkInstance network) : MetricClosure(model, blend)
{
    /// <summary>The most distances that are kept as a table: 32 MB, and a few tenths of a second to fill.</summary>
    private const long MostTabled = 4_000_000;

    private readonly Streets streets = model.Streets!;
    private readonly int[] columns = [.. model.Columns];
    private readonly NetworkClosure junctions = new(model, blend, network) { Horizon = long.MaxValue };

    /// <summary>By node: where it is entered and left, as it faces.</summary>
    private readonly Edge[] steps =
        [.. Enumerable.Range(0, model.NodeCount).Select(node => node < model.Streets!.First ? new Edge(node, node) : model.Streets.Ends(node))];

    public override bool Estimates => true;

    public override bool SearchesToClose => junctions.SearchesToClose;

    public override CancellationToken Stop
    {
        get => junctions.Stop;
        set => junctions.Stop = value;
    }

    private DijkstraSearch Outward => field ??= new DijkstraSearch(network.Graph, Blend.Over(network.Graph));

    public static int SiteOf(int stop) => stop < 0 ? ~stop : stop;

    /// <summary>Where a stop is entered, and where it is left.</summary>
    public Edge StepOf(int stop) => stop < 0 ? steps[~stop].Reversed : steps[stop];

    /// <summary>The stop that serves the same street the other way; the same stop if it is a junction or goes one way only.</summary>
    public int Turned(int stop) => SiteOf(stop) >= streets.First && streets.IsTwoWay(SiteOf(stop), Model.Problem.Directed) ? ~stop : stop;

    /// <summary>Has streets face as some stops serve them, for constructions that know nothing of directions; and returns the streets.</summary>
    public int[] Face(int[] stops)
    {
        foreach (int stop in stops)
            steps[SiteOf(stop)] = StepOf(stop);
        return Array.ConvertAll(stops, SiteOf);
    }

    /// <summary>A real part's sites, each in the direction that it is served. One that the part does not travel in turn keeps its own.</summary>
    public int[] StopsOf(Part part)
    {
        int[] stops = [.. part.Sites];
        foreach (var (index, edge) in part.Edges.Zip(part.Serving()).Where(edge => edge.Second).Select(edge => edge.First).Index())
            stops[index] = StepOf(stops[index]) == edge ? stops[index] : Turned(stops[index]);
        return stops;
    }

    public override double Length(int column, int a, int b) => junctions.Length(column, StepOf(a).To, StepOf(b).From);

    public override double Estimate(int column, int a, int b) => junctions.Estimate(column, StepOf(a).To, StepOf(b).From);

    /// <summary>For each of some stops, the distances from its exit to every junction; null if those are too many, or in several weights.</summary>
    public double[][]? Table(int[] stops)
    {
        long exits = Math.Min(streets.First, 2L * Model.SiteCount + Model.Depots.Length);
        if (exits * streets.First > MostTabled || columns.Length > 1)
            return null;
        var rows = Model.Derive(nameof(Table), () => new double[streets.First][]);
        return Array.ConvertAll(stops, stop => rows[StepOf(stop).To] ??= Outward.DistancesFrom(StepOf(stop).To)[..streets.First]);
    }

    /// <summary>The real part that serves the stops which a part of links has for its sites.</summary>
    public Part Walk(Part linked)
    {
        int[] stops = [.. linked.Sites];
        if (stops is [int only] && columns.Length == 1)
            stops[0] = Alone(linked.DepotNode, Turned(only)) < Alone(linked.DepotNode, only) ? Turned(only) : only;
        List<Edge> edges = [];
        List<int> travelled = [];
        int start = linked.Depot ?? StepOf(stops[0]).From, at = start;
        foreach (int stop in stops)
        {
            PassTo(StepOf(stop).From);
            edges.Add(StepOf(stop));
            travelled.Add(SiteOf(stop));
            at = StepOf(stop).To;
        }
        if (Model.Shape == Shape.Tour)
            PassTo(start);
        return new Part(Array.ConvertAll(stops, SiteOf), [.. edges], linked.DepotNode) { Streets = [.. travelled] };

        void PassTo(int junction)
        {
            if (junction != at)
                junctions.Expand(at, junction, edges);
            while (travelled.Count < edges.Count)
                travelled.Add(StreetOf(edges[travelled.Count]));
        }
    }

    /// <summary>A real part's streets, in the same order and directions, with shortest paths between them.</summary>
    public Part Rewalk(Part part) => Walk(new Part(StopsOf(part), [], part.DepotNode));

    /// <summary>Streets are as near as their nearest ends.</summary>
    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        junctions.KeepNearLinks();
        var graph = incoming ? network.Transposed : network.Graph;
        return new NearStreets(streets, sites, graph, Blend.Over(graph)).Of(count, Stop);
    }

    protected override int[] FindNearestDepots()
    {
        int[] nearest = new int[Model.NodeCount];
        Array.Fill(nearest, Model.Depots[0]);
        for (Outward.Start(Model.Depots); Outward.Next(out int node);)
            nearest[node] = Outward.Previous(node) < 0 ? node : nearest[Outward.Previous(node)];

        // The depot that is nearest to an end may have no way back to it; all are tried only then.
        foreach (int site in Model.Sites)
        {
            int one = nearest[streets.Ends(site).From], other = nearest[streets.Ends(site).To];
            double Trip(int depot) => Math.Min(Alone(depot, site), Alone(depot, Turned(site)));
            nearest[site] = one == other || Trip(one) <= Trip(other) ? one : other;
            if (network.IsDirected && double.IsInfinity(Trip(nearest[site])))
                nearest[site] = Model.Depots.MinBy(Trip);
        }
        return nearest;
    }

    /// <summary>What a part passes to serve one stop.</summary>
    private double Alone(int depot, int stop) =>
        depot != Part.NoDepot ? DepotCost(depot, stop, stop) : Model.Shape == Shape.Tour ? Cost(stop, stop) : 0;

    /// <summary>Of the streets that lead along a step, the one whose weights the network has there.</summary>
    private int StreetOf(Edge step)
    {
        foreach (int street in streets.Between(step.From, step.To))
        {
            if (streets.Leads(street, step, Model.Problem.Directed)
                && Array.TrueForAll(columns, column => streets.Length(column, street) == network.Weigh(column, step.From, step.To)))
                return street;
        }
        return Streets.None;
    }
}
