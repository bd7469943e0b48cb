using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Editing;

/// <summary>Makes a part again with one site more or less. A route keeps the order of its other sites, and a tree is spanned afresh.</summary>
internal sealed class PartRebuilder(Model asked)
{
    /// <summary>How many near sites each may be linked to in a tree, beside the links that the tree had.</summary>
    private const int Near = 10;

    /// <summary>A district of streets is a tree of their nodes.</summary>
    private readonly Model model = asked.Shape.IsRoute() ? asked : StreetNodes.Of(asked);

    private MetricClosure Closure => field ??= model is { Instance: NetworkInstance network, Streets: null, IsDisjoint: false }
        ? new NetworkClosure(model, WeightedSum.Deciding(model), network) { Horizon = long.MaxValue }
        : MetricClosure.For(model);

    /// <summary>Null if that was its only site.</summary>
    public Part? Without(Part part, int site) => part.Sites.Length == 1 ? null
        : model.Shape.IsRoute() ? Route([.. StopsOf(part).Where(stop => StreetClosure.SiteOf(stop) != site)], part.DepotNode)
        : Tree([.. part.Sites.Remove(site)], part);

    /// <param name="part">Null for a new one, which starts from the site's nearest depot.</param>
    /// <param name="order">From 1; null for the place where it adds least.</param>
    public Part With(Part? part, int site, int? order)
    {
        part ??= new Part(Array.Empty<int>(), [], Closure.NearestDepot(site));
        if (!model.Shape.IsRoute())
            return Tree([.. part.Sites, site], part);
        int[] stops = StopsOf(part), ways = Closure is StreetClosure streets ? [site, streets.Turned(site)] : [site];
        var places = order is { } given ? [Math.Min(given - 1, stops.Length)] : Enumerable.Range(0, stops.Length + 1);
        var (place, way) = places.SelectMany(at => ways.Select(stop => (at, stop))).MinBy(each => Added(stops, part.Depot, each.at, each.stop));
        return Route([.. stops[..place], way, .. stops[place..]], part.DepotNode);
    }

    private int[] StopsOf(Part part) => Closure is StreetClosure streets ? streets.StopsOf(part) : [.. part.Sites];

    private Part Route(int[] stops, int depot) => Closure.Realise(Part.Through(stops, model.Shape == Shape.Tour, depot));

    private double Added(int[] stops, int? depot, int place, int stop)
    {
        bool closes = model.Shape == Shape.Tour && (stops.Length > 0 || depot is not null);
        int? before = place > 0 ? stops[place - 1] : depot ?? (closes ? stops[^1] : null);
        int? after = place < stops.Length ? stops[place] : closes ? depot ?? stops[0] : null;
        return Cost(before, stop) + Cost(stop, after) - Cost(before, after);

        double Cost(int? from, int? to) => from is null || to is null ? 0 : Closure.Cost(from.Value, to.Value);
    }

    /// <summary>The lightest tree of links between near sites. Links along the list of sites join whatever those leave apart.</summary>
    private Part Tree(int[] sites, Part earlier)
    {
        var numbers = new Renumbering(sites);
        int[] nearest = Closure.Nearest(sites, Near, threads: 1);
        HashSet<int> own = [.. sites];
        bool MayPass(int node) => own.Contains(node) || (model.IsDisjoint && !model.Roles.IsSite(node) && !model.Roles.IsDepot(node));
        List<Edge> links =
        [
            .. nearest.Index().Where(each => each.Item >= 0).Select(each => new Edge(sites[each.Index / Near], sites[each.Item])),
            .. earlier.Edges.Where(edge => asked.Streets is null && MayPass(edge.From) && MayPass(edge.To)),
            .. sites.Zip(sites.Skip(1), (a, b) => new Edge(a, b)),
        ];
        if (model is { IsDisjoint: true, Instance: NetworkInstance network })
            links.AddRange(Surroundings(network.Graph, [.. sites, .. earlier.Edges.Select(edge => edge.To)], MayPass, earlier.DepotNode));
        if (earlier.Depot is { } depot)
            links.AddRange(sites.OrderBy(site => Closure.Cost(depot, site)).Take(model.Problem.NoCrossing ? 1 : Near)
                .Select(site => new Edge(depot, site)));

        Edge[] local = numbers.Of(links);
        var forest = Forest.Kruskal(numbers.Count, local, [.. links.Select(link => Math.Min(double.MaxValue, Closure.Cost(link.From, link.To)))]);
        var spanning =
            new Part(sites, [.. forest.Edges.Select(edge => new Edge(numbers.NodeAt(edge.From), numbers.NodeAt(edge.To)))], earlier.DepotNode);
        var tree = Closure.Realise(new Part(sites, [.. Closure.TreeWithin([.. spanning.Edges], spanning)], earlier.DepotNode));
        if (asked.Streets is not { } streets)
            return tree;

        // A link that is no edge joins no streets; the verifier then finds the district in pieces.
        return StreetNodes.District(
            streets, new Part(sites, [.. tree.Edges.Where(edge => double.IsFinite(Closure.Cost(edge.From, edge.To)))], tree.DepotNode));
    }

    /// <summary>A district's links are single edges: those at its nodes that lead to nothing of another part's.</summary>
    private static IEnumerable<Edge> Surroundings(Graph graph, int[] nodes, Func<int, bool> mayPass, int depot) =>
        from node in nodes.Where(mayPass).Distinct()
        from end in graph.EndsOf(node).ToArray()
        where mayPass(end) || end == depot
        select new Edge(node, end);
}
