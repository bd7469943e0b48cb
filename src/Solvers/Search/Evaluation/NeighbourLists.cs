using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Tuning;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// Granular neighbourhoods (Toth and Vigo, 2003): the few sites that a move may link each site to: its nearest, and those that have it among
/// theirs. Every
/// eighth site also gets its nearest among every eighth, and so on, which joins up clusters that lie far apart.
/// </summary>
internal sealed class NeighbourLists
{
    private const int Thinning = SearchParameters.Neighbours.Thinning;
    private const int FarCount = SearchParameters.Neighbours.Far;

    private readonly int nearCount;
    private readonly int[] starts, ends;

    public NeighbourLists(Subproblem subproblem)
    {
        var (model, closure) = (subproblem.Model, subproblem.Closure);
        nearCount = model.Streets is not null ? SearchParameters.Neighbours.NearForStreets
            : model.Objective == Objective.Total || model.Problem.Capacities.Count > 0 ? SearchParameters.Neighbours.NearForTotals
            : SearchParameters.Neighbours.Near;
        int[] sites = subproblem.Nodes[..subproblem.SiteCount], nearest = closure.Nearest(sites, nearCount, threads: 1);
        List<Edge> pairs = [.. Pairs(nearest, nearCount, every: 1)];
        if (model.Instance.IsDirected)
            pairs.AddRange(Pairs(closure.Nearest(sites, nearCount, threads: 1, incoming: true), nearCount, every: 1));
        for (int every = Thinning; every < subproblem.SiteCount && !IsJoinedByEdges(model); every *= Thinning)
        {
            Edge[] far = [.. Pairs(NearestOfEvery(subproblem, closure, every), FarCount, every)];
            pairs.AddRange(far);
            if (model.Instance is not NetworkInstance)
                pairs.AddRange(far.Select(pair => Narrowed(subproblem, pair, nearest)));
        }
        if (model.Instance is NetworkInstance network)
            pairs.AddRange(RealEdges(subproblem, network.Graph));

        // A part of a weak cover answers to one weight, and sites that are near in that one may be far in the blend.
        foreach (var weight in model.Any && closure.Blend.Terms.Length > 1 ? model.BoundedOnEdges : [])
            pairs.AddRange(Pairs(NearestOfEvery(subproblem, MetricClosure.For(model, WeightedSum.Of(weight)), 1), FarCount, every: 1));

        var graph = new Incidence(subproblem.SiteCount, [.. pairs.Select(pair => pair.From)], [.. pairs.Select(pair => pair.To)]).ToGraph(0);
        starts = graph.Starts;
        ends = graph.Ends;
    }

    /// <summary>For a problem in which only the edges of some graph may be links.</summary>
    public NeighbourLists(Subproblem subproblem, Graph links)
    {
        List<int> found = [];
        starts = new int[subproblem.SiteCount + 1];
        for (int site = 0; site < subproblem.SiteCount; site++)
        {
            foreach (int node in links.EndsOf(subproblem.Nodes[site]))
            {
                if (subproblem.NumberOf(node) is >= 0 and int other && other < subproblem.SiteCount)
                    found.Add(other);
            }
            starts[site + 1] = found.Count;
        }
        ends = [.. found];
    }

    public ReadOnlySpan<int> Of(int site) => ends.AsSpan(starts[site], starts[site + 1] - starts[site]);

    /// <summary>One of a site's neighbours, by the low twelve bits of a draw; the site itself if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int site, ulong bits)
    {
        int start = starts[site], count = starts[site + 1] - start;
        return count == 0 ? site : ends[start + (int)((bits & 0xFFF) * (uint)count >> 12)];
    }

    /// <summary>
    /// Where every node of a sparse network is a site, its own edges join the clusters. Long links then only serve the odd outlying site,
    /// which on a large one is not worth their searches.
    /// </summary>
    private bool IsJoinedByEdges(Model model) =>
        model is { Instance: NetworkInstance { Graph: var graph }, Roles.HasOthers: false, SiteCount: > SearchParameters.Regions.MostSites }
        && graph.Ends.Length <= nearCount * graph.NodeCount;

    private static int[] NearestOfEvery(Subproblem subproblem, MetricClosure closure, int every) =>
        closure.Nearest([.. subproblem.Nodes.Take(subproblem.SiteCount).Where((_, site) => site % every == 0)], FarCount, threads: 1);

    private static IEnumerable<Edge> Pairs(int[] nearest, int count, int every) =>
        nearest.Select((other, index) => new Edge(index / count * every, other * every)).Where(pair => pair.To >= 0);

    /// <summary>Walks both ends of a long link towards each other, to where the gap between their clusters is narrowest.</summary>
    private Edge Narrowed(Subproblem subproblem, Edge pair, int[] nearest)
    {
        double Cost(int a, int b) => subproblem.Closure.Cost(subproblem.Nodes[a], subproblem.Nodes[b]);
        double cost = Cost(pair.From, pair.To);
        for (int stuck = 0; stuck < 2; pair = new Edge(pair.To, pair.From))
        {
            stuck++;
            foreach (int next in nearest.AsSpan(pair.From * nearCount, nearCount))
            {
                if (next >= 0 && Cost(next, pair.To) is var shorter && shorter < cost)
                    (pair, cost, stuck) = (new Edge(next, pair.To), shorter, 0);
            }
        }
        return pair;
    }

    /// <summary>A long edge may be the only way on, though it leads to none of the nearest. A hub's edges are listed from their other ends.</summary>
    private IEnumerable<Edge> RealEdges(Subproblem subproblem, Graph graph) =>
        from site in Enumerable.Range(0, subproblem.SiteCount)
        let first = graph.Starts[subproblem.Nodes[site]]
        from slot in Enumerable.Range(first, Math.Min(nearCount, graph.Degree(subproblem.Nodes[site])))
        let other = subproblem.NumberOf(graph.Ends[slot])
        where other >= 0 && other < subproblem.SiteCount
        select new Edge(site, other);
}
