using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// The few sites that a move may join each site of a region to: its nearest, and those that have it among theirs. Every
/// eighth site also gets its nearest among every eighth, and so on, which joins up clusters that lie far apart.
/// </summary>
internal sealed class NeighbourLists
{
    private const int NearCount = 6;
    private const int Thinning = 8;
    private const int FarCount = 4;

    private readonly int[] starts, ends;

    public NeighbourLists(Subproblem region)
    {
        var (model, closure) = (region.Model, region.MetricClosure);
        int[] nearest = closure.Nearest(region.Sites[..region.SiteCount], NearCount, threads: 1);
        List<Edge> pairs = [.. Pairs(nearest, NearCount, every: 1)];
        for (int every = Thinning; every < region.SiteCount; every *= Thinning)
        {
            Edge[] far = [.. Pairs(NearestOfEvery(region, closure, every), FarCount, every)];
            pairs.AddRange(far);
            if (model.Instance is not NetworkInstance)
                pairs.AddRange(far.Select(pair => Narrowed(region, pair, nearest)));
        }
        if (model.Instance is NetworkInstance network)
            pairs.AddRange(RealEdges(region, network.Graph));

        // A part of a weak cover answers to one weight, and sites that are near in that one may be far in the blend.
        foreach (var weight in model.Any && closure.Blend.Terms.Length > 1 ? model.BoundedOnEdges : [])
            pairs.AddRange(Pairs(NearestOfEvery(region, MetricClosure.For(model, WeightedSum.Of(weight)), 1), FarCount, every: 1));

        var arcs = new Arcs([.. pairs.Select(pair => pair.From)], [.. pairs.Select(pair => pair.To)], [new double[pairs.Count]]);
        var graph = Graph.Of(region.SiteCount, arcs, main: 0);
        (starts, ends) = (graph.Starts, graph.Ends);
    }

    public ReadOnlySpan<int> Of(int site) => ends.AsSpan(starts[site], starts[site + 1] - starts[site]);

    /// <summary>One of a site's neighbours, by the low twelve bits of a draw; the site itself if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Pick(int site, ulong bits)
    {
        int start = starts[site], count = starts[site + 1] - start;
        return count == 0 ? site : ends[start + (int)((bits & 0xFFF) * (uint)count >> 12)];
    }

    private static int[] NearestOfEvery(Subproblem region, MetricClosure closure, int every) =>
        closure.Nearest([.. region.Sites.Take(region.SiteCount).Where((_, site) => site % every == 0)], FarCount, threads: 1);

    private static IEnumerable<Edge> Pairs(int[] nearest, int count, int every) =>
        nearest.Select((other, index) => new Edge(index / count * every, other * every)).Where(pair => pair.To >= 0);

    /// <summary>Walks both ends of a long link towards each other, to where the gap between their clusters is narrowest.</summary>
    private static Edge Narrowed(Subproblem region, Edge pair, int[] nearest)
    {
        double Cost(int a, int b) => region.MetricClosure.Cost(region.Sites[a], region.Sites[b]);
        double cost = Cost(pair.From, pair.To);
        for (int stuck = 0; stuck < 2; pair = new Edge(pair.To, pair.From))
        {
            stuck++;
            foreach (int next in nearest.AsSpan(pair.From * NearCount, NearCount))
            {
                if (next >= 0 && Cost(next, pair.To) is var shorter && shorter < cost)
                    (pair, cost, stuck) = (new Edge(next, pair.To), shorter, 0);
            }
        }
        return pair;
    }

    /// <summary>A long edge may be the only way on, though it leads to none of the nearest. A hub's edges are listed from their other ends.</summary>
    private static IEnumerable<Edge> RealEdges(Subproblem region, Graph graph) =>
        from site in Enumerable.Range(0, region.SiteCount)
        let first = graph.Starts[region.Sites[site]]
        from slot in Enumerable.Range(first, Math.Min(NearCount, graph.Degree(region.Sites[site])))
        let other = region.NumberOf(graph.Ends[slot])
        where other >= 0 && other != region.Depot
        select new Edge(site, other);
}
