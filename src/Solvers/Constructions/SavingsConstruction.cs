using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// The savings method (Clarke and Wright, 1964). Every site starts as a route of its own from its nearest depot. Joining the end a of
/// one route to the start b of another saves <c>back(a) + out(b) - link(a, b)</c>, and routes are joined from the greatest saving down,
/// wherever they fit together. Only near pairs are tried, and then again among the ends that remain.
/// </summary>
internal sealed class SavingsConstruction(MetricClosure closure, int threads) : IConstruction
{
    public const Features Supports = Features.Routes | Features.MinimiseCount | Features.MinimiseTotal | Features.Depots
        | (Features.Limits & ~Features.Fleet) | Features.Directed | Features.OptionalNodes | Features.ParallelArcs;

    private const int Candidates = 12, Passes = 3;
    private const int None = -1;

    private readonly Model model = closure.Model;

    /// <summary>Whether a route weighs the same backwards, so that either of its ends may be joined to either of another's.</summary>
    private readonly bool reversible = closure.Model is { Shape: Shape.Tour, Instance.IsDirected: false };

    public static double EstimatedSeconds(Model model) => (model.Instance is PointInstance ? 5e-6 : 2e-5) * model.SiteCount;

    public List<Part> Cut(PartLimits limits)
    {
        // By node: the route of which it is an end, or null; and the two sites beside it, in no order.
        var routes = new Chain?[model.NodeCount];
        int[] beside = new int[2 * model.NodeCount];
        Array.Fill(beside, None);
        foreach (int site in model.Sites)
            routes[site] = new Chain(site, site, closure.NearestDepot(site), Array.ConvertAll(model.Weights, weight => weight.At(site)));

        int[] ends = model.Sites;
        for (int pass = 0; pass < Passes; pass++, ends = Array.FindAll(ends, end => routes[end] is not null))
        {
            foreach (var (a, b) in BySaving(ends))
            {
                closure.Stop.ThrowIfCancellationRequested();
                if (Joined(routes[a], a, routes[b], b, limits) is not { } joined)
                    continue;
                routes[a] = routes[b] = null;
                routes[joined.First] = routes[joined.Last] = joined;
                beside[beside[2 * a] == None ? 2 * a : 2 * a + 1] = b;
                beside[beside[2 * b] == None ? 2 * b : 2 * b + 1] = a;
            }
        }
        return [.. ends.Where(end => routes[end]!.First == end).Select(first => PartOf(routes[first]!, beside))];
    }

    /// <summary>Near pairs, the greatest saving first. One that saves nothing still saves a part, which only the total has no use for.</summary>
    private IEnumerable<Edge> BySaving(int[] ends)
    {
        int[] nearest = closure.Nearest(ends, Candidates, threads);
        List<Edge> pairs = [];
        for (int index = 0; index < nearest.Length; index++)
        {
            int from = index / Candidates, to = nearest[index];
            if (to > from || (to >= 0 && !(reversible && nearest.AsSpan(to * Candidates, Candidates).Contains(from))))
                pairs.Add(new Edge(ends[from], ends[to]));
        }
        Edge[] sorted = [.. pairs];
        double[] costs = Array.ConvertAll(sorted, pair => closure.Cost(pair.From, pair.To) - closure.Cost(closure.NearestDepot(pair.To), pair.To)
            - (model.Shape == Shape.Tour ? closure.Cost(pair.From, closure.NearestDepot(pair.From)) : 0));
        Array.Sort(costs, sorted);
        return sorted.Where((_, index) => costs[index] < 0 || model.Objective == Objective.Count || model.LimitsParts);
    }

    /// <summary>The route that goes through one to its end a and on from b through the other, from the better of their depots; or null.</summary>
    private Chain? Joined(Chain? one, int a, Chain? other, int b, PartLimits limits)
    {
        if (one is null || other is null || ReferenceEquals(one, other) || !(reversible || (one.Last == a && other.First == b)))
            return null;
        int first = one.First + one.Last - a, last = other.First + other.Last - b;
        int depot = closure.DepotCost(one.Depot, first, last) <= closure.DepotCost(other.Depot, first, last) ? one.Depot : other.Depot;
        Span<double> inner = stackalloc double[model.Weights.Length], whole = stackalloc double[inner.Length];
        for (int index = 0; index < inner.Length; index++)
        {
            var weight = model.Weights[index];
            inner[index] = one.Loads[index] + closure.Of(weight, a, b) + other.Loads[index];
            whole[index] = closure.Of(weight, depot, first) + inner[index] + (model.Shape == Shape.Tour ? closure.Of(weight, last, depot) : 0);
        }
        return limits.Fits(0, whole) ? new Chain(first, last, depot, [.. inner]) : null;
    }

    private Part PartOf(Chain route, int[] beside)
    {
        List<int> sites = [];
        for (int site = route.First, before = None; site != None;)
        {
            sites.Add(site);
            (before, site) = (site, beside[2 * site] == before ? beside[2 * site + 1] : beside[2 * site]);
        }
        return Part.Through([.. sites], model.Shape == Shape.Tour, route.Depot);
    }

    /// <param name="Loads">From its first site to its last, without the depot's links.</param>
    private sealed record Chain(int First, int Last, int Depot, double[] Loads);
}
