using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Cables;

/// <summary>
/// The cables between two sites that are worth trying: the Delaunay edges, their other diagonals, and those to the sites that are
/// next round the depot. Where feeders are many, the trees between them are thin and must follow them. None runs through a node.
/// </summary>
internal sealed class CandidateCables
{
    /// <summary>How many of the following sites round its depot each site is offered.</summary>
    private const int Bearings = 4;

    /// <summary>
    /// A new cable keeps this share of the median Delaunay edge away from other nodes. Rows of turbines are straight only to within
    /// the survey, and a cable that skips along one is of no use although it misses by a finger's width.
    /// </summary>
    private const double ClearanceShare = 0.0002;

    private CandidateCables(Model model, CancellationToken stop)
    {
        Lattice = Lattices.Of(model.Instance);
        var triangles = new Delaunay(Lattice, model.Sites);
        double[] lengths = [.. triangles.Edges().Select(each => Lattice.Distance(each.Edge.From, each.Edge.To)).Order()];
        Clearance = lengths.Length == 0 ? 0 : ClearanceShare * lengths[lengths.Length / 2];
        var diagonals = triangles.Edges().Where(each => Math.Min(each.Left, each.Right) >= 0).Select(each => new Edge(each.Left, each.Right));
        var fans = model.HasDepot ? model.Sites.GroupBy(site => model.Depots.MinBy(depot => Lattice.Distance(site, depot))) : [];
        var grid = new SegmentGrid(Lattice, Clearance);
        var round = fans.SelectMany(fan => Following([.. Rays.From(fan.Key, fan, Lattice, Clearance).SelectMany(ray => ray)]));
        Graph = Adjacency.Of(model.NodeCount, [.. triangles.Links().Concat(diagonals).Concat(round).Where(IsClear)]);

        bool IsClear(Edge edge)
        {
            stop.ThrowIfCancellationRequested();
            return grid.Obstacle(edge) is null;
        }
    }

    public Lattice Lattice { get; }

    /// <summary>In the lattice's measure.</summary>
    public double Clearance { get; }

    public Graph Graph { get; }

    /// <exception cref="OperationCanceledException">It was stopped while they were first found.</exception>
    public static CandidateCables Of(Model model, CancellationToken stop = default) =>
        model.Derive(typeof(CandidateCables), () => new CandidateCables(model, stop));

    private static IEnumerable<Edge> Following(int[] order) =>
        from at in Enumerable.Range(0, order.Length)
        from step in Enumerable.Range(1, Bearings)
        select new Edge(order[at], order[(at + step) % order.Length]);
}
