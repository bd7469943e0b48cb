using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Cables;

/// <summary>Builds a first layout, by growing trees as Prim's algorithm does along cables that cross none already laid.</summary>
/// <param name="clearance">As for <see cref="SegmentGrid"/>.</param>
/// <param name="stop">Breaks the work off with <see cref="OperationCanceledException"/>.</param>
internal sealed class CableLaying(Model model, CandidateCables candidates, double clearance, CancellationToken stop)
{
    private readonly SegmentGrid grid = new(candidates.Lattice, clearance);
    private readonly int[] room = model.DepotLimits is { } limits ? [.. limits] : Array.ConvertAll(model.Depots, _ => int.MaxValue);
    private readonly List<Tree> trees = [];

    /// <summary>By node; null until it is joined.</summary>
    private readonly Tree?[] owners = new Tree[model.NodeCount];

    private int[] Loose => Array.FindAll(model.Sites, site => owners[site] is null);

    /// <summary>Starts a tree at a site, if its depot has room and the way there is clear.</summary>
    /// <param name="depot">A node, or <see cref="Part.NoDepot"/>.</param>
    public bool TryOpen(int site, int depot)
    {
        if (owners[site] is not null || (depot != Part.NoDepot && (room[model.Roles.DepotIndex(depot)] <= 0 || !IsClear(site, depot))))
            return false;
        Open(site, depot);
        return true;
    }

    /// <summary>Grows the trees of some sites, along the edges that a rule allows, for as long as they keep to the limits.</summary>
    public void Grow(IEnumerable<int> from, Graph cables, Func<int, int, bool>? allows = null, bool mayOverload = false)
    {
        var frontier = new PriorityQueue<Edge, double>();
        foreach (int site in from.Where(site => owners[site] is not null))
            Offer(site);
        while (frontier.TryDequeue(out var edge, out _))
        {
            if (owners[edge.To] is not null || !(mayOverload || model.Fits(LoadsWith(owners[edge.From]!, edge))) || !IsClear(edge.To, edge.From))
                continue;
            Join(owners[edge.From]!, edge);
            Offer(edge.To);
        }

        void Offer(int site)
        {
            foreach (int other in cables.EndsOf(site))
            {
                if (owners[other] is null && model.Roles.IsSite(other) && allows?.Invoke(site, other) != false)
                    frontier.Enqueue(new Edge(site, other), model.Travel.Of(site, other));
            }
        }
    }

    /// <summary>
    /// Joins the sites that are left: to trees with room, then to new trees, then to full ones. Only where a site can see neither a
    /// tree nor a depot with room does it get a feeder that breaks the rules.
    /// </summary>
    /// <param name="enough">Ends the search for a tree that such a site can see.</param>
    public List<Part> Finish(CancellationToken enough)
    {
        Grow(model.Sites, candidates.Graph);
        foreach (int site in Loose.OrderBy(site => model.HasDepot ? model.Travel.Of(site, DepotsFrom(site).First()) : candidates.Lattice.X[site]))
        {
            if (owners[site] is null && DepotsFrom(site).Any(depot => TryOpen(site, depot)))
                Grow([site], candidates.Graph);
        }
        Grow(model.Sites, candidates.Graph, mayOverload: true);
        foreach (int site in Loose.Where(site => owners[site] is null))
        {
            var near = model.Sites.Where(other => owners[other] is not null).OrderBy(other => model.Travel.Of(site, other));
            if (!enough.IsCancellationRequested && near.FirstOrDefault(other => IsClear(site, other), -1) is >= 0 and int seen)
                Join(owners[seen]!, new Edge(seen, site));
            Grow([site], candidates.Graph, mayOverload: true);
        }
        foreach (int site in Loose)
            Open(site, DepotsFrom(site).First());
        return trees.ConvertAll(tree => new Part(tree.Sites.ToArray(), [.. tree.Edges], tree.Depot));
    }

    private IEnumerable<int> DepotsFrom(int site) => model.Depots.OrderBy(depot => model.Travel.Of(site, depot)).DefaultIfEmpty(Part.NoDepot);

    private bool IsClear(int site, int other)
    {
        stop.ThrowIfCancellationRequested();
        return grid.Obstacle(new Edge(site, other)) is null;
    }

    private void Open(int site, int depot)
    {
        trees.Add(new Tree(depot, new double[model.Weights.Length]));
        Join(trees[^1], new Edge(depot == Part.NoDepot ? site : depot, site));
        if (depot != Part.NoDepot)
            room[model.Roles.DepotIndex(depot)]--;
    }

    private double[] LoadsWith(Tree tree, Edge edge) =>
        [.. model.Weights.Select((weight, index) => tree.Loads[index] + weight.Of(edge.From, edge.To) + weight.At(edge.To))];

    /// <param name="edge">To the new site; from itself, for the first site of a tree with no depot.</param>
    private void Join(Tree tree, Edge edge)
    {
        LoadsWith(tree, edge).CopyTo(tree.Loads, 0);
        owners[edge.To] = tree;
        tree.Sites.Add(edge.To);
        if (edge.From == edge.To)
            return;
        tree.Edges.Add(edge);
        grid.Add(edge);
    }

    private sealed record Tree(int Depot, double[] Loads)
    {
        public List<int> Sites { get; } = [];

        public List<Edge> Edges { get; } = [];
    }
}
