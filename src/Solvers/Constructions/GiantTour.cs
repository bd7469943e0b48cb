using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// All the sites in one order, to be cut into routes (route first, cluster second). It is built by the greedy edge heuristic: take the
/// shortest links that keep every site on one line, and do the same again among the ends that remain.
/// </summary>
internal sealed class GiantTour
{
    /// <summary>About how long <see cref="AlongWalk"/> takes.</summary>
    public const double WalkSecondsPerNode = 5e-6;

    private const int Candidates = 6;
    private const int None = -1;

    /// <summary>
    /// Round a hub all sites have the same few nearest, so each pass would join only those. Once this many links come too late
    /// for each that is made, nearness says little, and the next pass takes the ends as they come.
    /// </summary>
    private const int Crowding = 64;

    private readonly MetricClosure closure;
    private readonly bool directed;

    /// <summary>
    /// For each position among the sites, the two that it is linked to. Directed, they are the one before and the one after;
    /// otherwise they are filled in turn.
    /// </summary>
    private readonly int[] joined;

    /// <param name="firstLinks">Links between positions among the sites, which are made before any other.</param>
    public GiantTour(MetricClosure closure, int[] sites, int threads, Edge[]? firstLinks = null)
    {
        this.closure = closure;
        directed = closure.Model.Instance.IsDirected;
        joined = new int[2 * sites.Length];
        Join(sites, threads, firstLinks ?? []);

        Order = new int[sites.Length];
        bool[] seen = new bool[sites.Length], startsLine = new bool[sites.Length];
        for (int end = 0, placed = 0; end < sites.Length; end++)
        {
            for (int at = MayFollow(end) && !seen[end] ? end : None, before = None; at != None; placed++)
            {
                Order[placed] = sites[at];
                seen[at] = true;
                startsLine[placed] = before == None;
                (before, at) = (at, joined[2 * at] == before ? joined[2 * at + 1] : joined[2 * at]);
            }
        }
        Steps = Weigh(at => startsLine[at]);
        if (closure.Model.LimitsParts)
            JoinLines();
    }

    /// <summary>For an order that was found in another way.</summary>
    public GiantTour(MetricClosure closure, int[] order)
    {
        this.closure = closure;
        joined = [];
        Order = order;
        Steps = Weigh(at => at == 0);
        if (closure.Model.LimitsParts)
            JoinLines();
    }

    public int[] Order { get; }

    /// <summary>By weight and position: the link from the site before; infinite where no link was found and a new line begins.</summary>
    public double[][] Steps { get; }

    /// <summary>About how long the greedy edge heuristic takes.</summary>
    public static double EstimatedSeconds(Model model) =>
        model.NodeCount * (model.Instance is not NetworkInstance ? 2e-6 : model.Instance.IsDirected ? 2e-5 : 8e-6);

    /// <summary>A longer tour in a fraction of that time: the sites as a walk meets them round the forest that the lower bounds have found.</summary>
    public static GiantTour RoundForest(MetricClosure closure, int threads)
    {
        var model = closure.Model;
        var forest = MinimumForest.Of(Relaxations.Undirected(model).Travel, threads);
        return new GiantTour(closure, Array.FindAll(RootedForest.Of(model.NodeCount, forest.Edges).Order, model.Roles.IsSite));
    }

    /// <summary>
    /// A network's sites in the order of a <see cref="SpanningWalk"/>. Where most nodes are sites and edges go both ways, that is
    /// shorter than the greedy tour, which strands the sites in dead ends; and it takes no search for near sites.
    /// </summary>
    /// <param name="enough">Gives a longer tour sooner.</param>
    public static GiantTour AlongWalk(MetricClosure closure, CancellationToken enough)
    {
        var model = closure.Model;
        var graph = ((NetworkInstance)(model.Instance.IsDirected ? model.Instance.Reading(Directions.Lighter) : model.Instance)).Graph;
        int[] nodes = SpanningWalk.Order(graph, closure.Blend.Over(graph), model.HasDepot ? model.Depots[0] : model.Sites[0], enough, closure.Stop);
        return new GiantTour(closure, Array.FindAll(nodes, model.Roles.IsSite));
    }

    private bool IsEnd(int at) => MayLead(at) || MayFollow(at);

    private bool MayLead(int at) => joined[2 * at + 1] == None;

    private bool MayFollow(int at) => joined[directed ? 2 * at : 2 * at + 1] == None;

    private double[][] Weigh(Func<int, bool> startsLine) => Array.ConvertAll(closure.Model.Weights, weight =>
    {
        double[] steps = new double[Order.Length];
        for (int at = 0; at < steps.Length; at++)
            steps[at] = startsLine(at) ? double.PositiveInfinity : closure.Of(weight, Order[at - 1], Order[at]);
        return steps;
    });

    /// <summary>The last lines may end too far apart for near links. Each would take a part of its own, and there may not be so many.</summary>
    private void JoinLines()
    {
        var model = closure.Model;
        int[] starts = [.. Enumerable.Range(0, Order.Length).Where(at => double.IsInfinity(Steps[model.TravelIndex][at])), Order.Length];
        for (int line = 1; line + 1 < starts.Length; line++)
        {
            var (last, first) = (Order[starts[line] - 1], Order[starts[line]]);
            closure.LookFurther(last, first, starts[line + 1] - starts[line - 1]);
            for (int weight = 0; weight < Steps.Length; weight++)
                Steps[weight][starts[line]] = closure.Of(model.Weights[weight], last, first);
        }
    }

    private void Join(int[] sites, int threads, Edge[] firstLinks)
    {
        Array.Fill(joined, None);
        var lines = new DisjointSets(sites.Length);
        foreach (var link in firstLinks)
            TryLink(link, lines);
        int[] ends = [.. Enumerable.Range(0, sites.Length).Where(IsEnd)];
        for (bool grew = true, crowded = false; grew && ends.Length > 1; ends = Array.FindAll(ends, IsEnd))
        {
            Edge[] links = crowded ? [.. ends.Zip(ends.Skip(1), (end, next) => new Edge(end, next))] : ToNearest(sites, ends, threads);
            double[] costs = Array.ConvertAll(links, link => closure.Cost(sites[link.From], sites[link.To]));
            Array.Sort(costs, links);
            int made = 0, tooLate = 0;
            for (int index = 0; index < links.Length && double.IsFinite(costs[index]); index++)
            {
                tooLate += MayLead(links[index].From) && MayFollow(links[index].To) ? 0 : 1;
                made += TryLink(links[index], lines) ? 1 : 0;
            }
            grew = made > 0 || crowded;
            crowded = made > 0 && tooLate / Crowding > made;
        }
    }

    private bool TryLink(Edge link, DisjointSets lines)
    {
        var (a, b) = link;
        if (!MayLead(a) || !MayFollow(b) || !lines.Union(a, b))
            return false;
        joined[!directed && joined[2 * a] == None ? 2 * a : 2 * a + 1] = b;
        joined[joined[2 * b] == None ? 2 * b : 2 * b + 1] = a;
        return true;
    }

    private Edge[] ToNearest(int[] sites, int[] ends, int threads)
    {
        int[] nearest = closure.Nearest(Array.ConvertAll(ends, end => sites[end]), Candidates, threads);
        List<Edge> links = [];
        for (int index = 0; index < nearest.Length; index++)
        {
            // An undirected link that both its ends list is taken once.
            int from = index / Candidates, to = nearest[index];
            if (to > from || (to >= 0 && (directed || !nearest.AsSpan(to * Candidates, Candidates).Contains(from))))
                links.Add(new Edge(ends[from], ends[to]));
        }
        return [.. links];
    }
}
