using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Closures;

/// <summary>Follows parts that are made of links between terminals through the real network.</summary>
/// <param name="linked">The model whose nodes are the terminals.</param>
/// <param name="nodes">By terminal: its node in the network.</param>
/// <param name="blend">The length under which the links are shortest paths.</param>
internal sealed class LinkPaths(Model model, Model linked, int[] nodes, WeightedSum blend)
{
    /// <summary>Sums that differ by less than this factor were only added up in another order.</summary>
    private const double Rounding = 1 + 1e-12;

    private readonly NetworkInstance network = (NetworkInstance)model.Instance;
    private readonly Weight[] deciding = model.Deciding;

    /// <summary>A part that has only junctions for its sites is left out.</summary>
    public List<Part> Follow(IReadOnlyList<Part> parts, int threads)
    {
        var followed = new Part?[parts.Count];
        WorkLoop.For(
            parts.Count, threads, _ => new NetworkClosure(model, blend, network) { Horizon = long.MaxValue },
            (closure, index) => followed[index] = Follow(parts[index], closure));
        return [.. followed.OfType<Part>()];
    }

    /// <summary>
    /// A route goes from each of its own sites to the next by the shortest path, whichever terminals its links passed. Where two weights
    /// decide, that path may be heavier in one of them, and then the links themselves are retraced.
    /// </summary>
    private Part? Follow(Part part, MetricClosure closure)
    {
        int[] sites = [.. part.Sites.Select(site => nodes[site]).Where(model.Roles.IsSite)];
        if (sites.Length == 0)
            return null;
        int depot = part.Depot is { } number ? nodes[number] : Part.NoDepot;
        var direct = Pruned(closure, closure.Realise(model.Shape == Shape.Tree
            ? new Part(sites, [.. part.Edges.Select(link => new Edge(nodes[link.From], nodes[link.To]))], depot)
            : Part.Through(sites, model.Shape == Shape.Tour, depot)));
        if (Array.TrueForAll(deciding, weight => Travel(model, direct, weight.Column) <= Rounding * Travel(linked, part, weight.Column)))
            return direct;
        var outward = new LinkSearch(network.Graph, blend.Over(network.Graph));
        var inward = new LinkSearch(network.Transposed, blend.Over(network.Transposed));
        return Pruned(closure, new Part(sites, [.. part.Edges.SelectMany(link => Retrace(link, outward, inward))], depot));
    }

    private static double Travel(Model on, Part part, int column) => part.Edges.Sum(edge => on.Instance.Weigh(column, edge.From, edge.To));

    private Part Pruned(MetricClosure closure, Part part) =>
        model.Shape == Shape.Tree ? new Part(part.Sites, [.. closure.TreeWithin([.. part.Edges], part)], part.DepotNode) : part;

    /// <summary>A link was found by a search from one of its two ends, and the same search finds the same path again.</summary>
    private IEnumerable<Edge> Retrace(Edge link, LinkSearch outward, LinkSearch inward)
    {
        var (from, to) = (nodes[link.From], nodes[link.To]);
        var path = outward.PathBack(from, to)!;
        path.Reverse();
        if (Array.Exists(deciding, weight =>
            outward.Weights(to)[weight.Column] > Rounding * linked.Instance.Weigh(weight.Column, link.From, link.To)))
            path = inward.PathBack(to, from)!;
        return path.Zip(path.Skip(1), (a, b) => new Edge(a, b));
    }
}
