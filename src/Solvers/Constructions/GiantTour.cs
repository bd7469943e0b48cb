using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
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

    public GiantTour(MetricClosure closure, int[] sites, int threads)
    {
        this.closure = closure;
        directed = closure.Model.Instance.IsDirected;
        joined = new int[2 * sites.Length];
        Join(sites, threads);

        var weights = closure.Model.Weights;
        Order = new int[sites.Length];
        Steps = Array.ConvertAll(weights, _ => new double[sites.Length]);
        bool[] seen = new bool[sites.Length];
        for (int end = 0, placed = 0; end < sites.Length; end++)
        {
            for (int at = MayFollow(end) && !seen[end] ? end : None, before = None; at != None; placed++)
            {
                Order[placed] = sites[at];
                seen[at] = true;
                for (int weight = 0; weight < weights.Length; weight++)
                    Steps[weight][placed] = before == None ? double.PositiveInfinity : closure.Of(weights[weight], sites[before], sites[at]);
                (before, at) = (at, joined[2 * at] == before ? joined[2 * at + 1] : joined[2 * at]);
            }
        }
        if (closure.Model.LimitsParts)
            JoinLines();
    }

    /// <summary>For an order that was found in another way.</summary>
    public GiantTour(MetricClosure closure, int[] order)
    {
        this.closure = closure;
        joined = [];
        Order = order;
        Steps = Array.ConvertAll(closure.Model.Weights, weight =>
            (double[])[double.PositiveInfinity, .. order.Zip(order.Skip(1), (before, site) => closure.Of(weight, before, site))]);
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

    private bool MayLead(int at) => joined[2 * at + 1] == None;

    private bool MayFollow(int at) => joined[directed ? 2 * at : 2 * at + 1] == None;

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

    private void Join(int[] sites, int threads)
    {
        Array.Fill(joined, None);
        int[] ends = [.. Enumerable.Range(0, sites.Length)];
        var lines = new DisjointSets(sites.Length);
        for (bool grew = true, crowded = false; grew && ends.Length > 1; ends = Array.FindAll(ends, end => MayLead(end) || MayFollow(end)))
        {
            Edge[] links = crowded ? [.. ends.Zip(ends.Skip(1), (end, next) => new Edge(end, next))] : ToNearest(sites, ends, threads);
            double[] costs = Array.ConvertAll(links, link => closure.Cost(sites[link.From], sites[link.To]));
            Array.Sort(costs, links);
            int made = 0, tooLate = 0;
            for (int index = 0; index < links.Length && double.IsFinite(costs[index]); index++)
            {
                var (a, b) = links[index];
                bool full = !MayLead(a) || !MayFollow(b);
                tooLate += full ? 1 : 0;
                if (full || !lines.Union(a, b))
                    continue;
                joined[!directed && joined[2 * a] == None ? 2 * a : 2 * a + 1] = b;
                joined[joined[2 * b] == None ? 2 * b : 2 * b + 1] = a;
                made++;
            }
            grew = made > 0 || crowded;
            crowded = made > 0 && tooLate / Crowding > made;
        }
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
