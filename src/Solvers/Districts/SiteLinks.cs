using System.Runtime.InteropServices;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Districts;

/// <summary>
/// Which sites are neighbours, and so may be joined within a district; and the gates, which are the links from depots to sites. No link
/// touches a third site. Points are neighbours where their Voronoi cells meet, so a district of them is one piece of the map.
/// </summary>
internal sealed class SiteLinks
{
    /// <summary>In a matrix, a site's neighbours are so many of its nearest, and those in a minimum spanning tree.</summary>
    private const int NearestInMatrix = 8;

    /// <summary>
    /// Each site has a gate from every depot until there would be more than so many in all; then from its nearest, and at least these.
    /// </summary>
    private const int MostGates = 1_000_000, FewestGatesEach = 2;

    /// <summary>In degrees: just under a right angle; and the most for an angle opposite a link between points, and for both together.</summary>
    private const double RightAngle = 90 - 1e-7, WidestAngle = 120, WidestAngles = 170;

    private readonly Model model;
    private readonly int[] columns;
    private readonly MetricClosure closure;
    private readonly List<Link> links = [];
    private readonly Dictionary<Edge, int> numbers = [];

    /// <summary>Null unless the instance is a network.</summary>
    private readonly PathsToSites? paths;

    /// <param name="wanted">Edges that are to be links too, where they join two sites.</param>
    public SiteLinks(Model model, IEnumerable<Edge> wanted, CancellationToken stop)
    {
        this.model = model;
        columns = [.. model.Columns];
        closure = MetricClosure.For(model);
        closure.Stop = stop;
        if (model.Instance is NetworkInstance network)
        {
            paths = new PathsToSites(model, network.Graph, stop);
            foreach (var (ends, length, path) in paths.All())
                Offer(new Link(ends, length, path));
        }
        else
        {
            var neighbours = model.Instance is PointInstance ? OnMap() : InMatrix();
            var earlier = wanted.Where(edge => model.Roles.IsSite(edge.From) && model.Roles.IsSite(edge.To));
            foreach (var ends in neighbours.Concat(earlier).Concat(Gates()))
                Offer(new Link(ends, closure.Cost(ends.From, ends.To), default));
        }

        // The links outlive the step that found them.
        closure.Stop = CancellationToken.None;
    }

    public int Count => links.Count;

    /// <summary>A gate starts at its depot.</summary>
    public Edge Ends(int link) => links[link].Ends;

    /// <summary>In the blend of the model's weights.</summary>
    public double Length(int link) => links[link].Length;

    /// <param name="column">A position in <see cref="Model.Columns"/>.</param>
    public double Weigh(int link, int column) =>
        paths?.Weigh(links[link].Path, column) ?? model.Instance.Weigh(columns[column], Ends(link).From, Ends(link).To);

    public int Between(int a, int b) => numbers[Key(new Edge(a, b))];

    /// <summary>The part whose tree is made of some links. Where their paths overlap, it weighs less than they do.</summary>
    public Part Realise(int[] sites, List<int> tree, int depot)
    {
        List<Edge> edges = [];
        foreach (int link in tree)
        {
            if (paths is null)
                edges.Add(Ends(link));
            else
                paths.Expand(links[link].Path, edges);
        }
        return new Part(sites, [.. edges.Count > tree.Count ? closure.TreeWithin(edges, new Part(sites, [], depot)) : edges], depot);
    }

    private static Edge Key(Edge ends) => ends.From < ends.To ? ends : ends.Reversed;

    private void Offer(Link link)
    {
        closure.Stop.ThrowIfCancellationRequested();
        if (double.IsInfinity(link.Length) || link.Ends.From == link.Ends.To)
            return;
        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, Key(link.Ends), out bool known);
        if (!known)
        {
            number = links.Count;
            links.Add(link);
        }
        else if (link.Length < links[number].Length)
        {
            links[number] = link;
        }
    }

    /// <summary>
    /// Two Voronoi cells may meet in no more than a corner, or only far outside the map. The angles opposite their edge show that.
    /// Where neither is obtuse it is a Gabriel edge, and those alone connect all the sites.
    /// </summary>
    private List<Edge> OnMap()
    {
        var lattice = Lattices.Of(model.Instance);
        return new Delaunay(lattice, model.Sites).Links((edge, left, right) => Math.Max(Angle(edge, left), Angle(edge, right)) is var widest
            && (widest < RightAngle || (widest < WidestAngle && Angle(edge, left) + Angle(edge, right) < WidestAngles)));

        double Angle(Edge edge, int apex) =>
            apex == Delaunay.None ? 0 : Math.Abs(Math.IEEERemainder(Bearing(apex, edge.From) - Bearing(apex, edge.To), 360));

        double Bearing(int from, int to) => double.RadiansToDegrees(Math.Atan2(lattice.Y[to] - lattice.Y[from], lattice.X[to] - lattice.X[from]));
    }

    private List<Edge> InMatrix()
    {
        int[] sites = model.Sites;
        double[] row = new double[sites.Length];
        var spanning = Prim.Span(sites.Length, from =>
        {
            closure.Stop.ThrowIfCancellationRequested();
            for (int to = 0; to < row.Length; to++)
                row[to] = closure.Cost(sites[from], sites[to]);
            return row;
        });
        var near = closure.Nearest(sites, NearestInMatrix, threads: 1).Select((other, index) => new Edge(index / NearestInMatrix, other));
        return [.. near.Where(pair => pair.To >= 0).Concat(spanning.Edges).Select(pair => new Edge(sites[pair.From], sites[pair.To]))];
    }

    private IEnumerable<Edge> Gates()
    {
        int[] depots = model.Depots;
        Func<int, IEnumerable<int>> nearestFirst = site => depots.OrderBy(depot => closure.Cost(depot, site));
        if (model.Instance is PointInstance { Space: var space } && depots.Length > NearestSource.FewSources)
        {
            var tree = new KdTree(space, threads: 1, depots);
            nearestFirst = site => NearestFirst.From(space, tree, [site], double.PositiveInfinity).Select(index => depots[index]);
        }
        return from site in model.HasDepot ? model.Sites : []
               from depot in nearestFirst(site).Take(Math.Max(FewestGatesEach, MostGates / model.SiteCount))
               select new Edge(depot, site);
    }

    private readonly record struct Link(Edge Ends, double Length, PathsToSites.Path Path);
}
