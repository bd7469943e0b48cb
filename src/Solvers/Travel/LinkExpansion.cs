using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Travel;

/// <summary>Turns parts made of links into parts made of real edges, which weigh no more.</summary>
internal static class LinkExpansion
{
    public static Part Realise(this MetricClosure closure, Part linked)
    {
        if (closure is PointClosure)
            return linked;
        if (closure is StreetClosure streets)
            return streets.Walk(linked);
        List<Edge> edges = [];
        foreach (var (from, to) in linked.Edges)
            closure.Expand(from, to, edges);
        bool overlaps = closure.Model.Shape == Shape.Tree && edges.Count > linked.Edges.Length;
        return new Part(linked.Sites, overlaps ? [.. closure.TreeWithin(edges, linked)] : [.. edges], linked.DepotNode);
    }

    /// <summary>A lightest tree within connected edges, less the branches that lead to none of a part's sites or its depot.</summary>
    public static List<Edge> TreeWithin(this MetricClosure closure, List<Edge> edges, Part part)
    {
        var model = closure.Model;
        var numbers = new Renumbering(part.Sites.AsSpan());
        if (part.Depot is { } depot)
            numbers.Of(depot);
        int needed = numbers.Count;

        Edge[] local = numbers.Of(edges);
        double[] lengths = [.. edges.Select(edge =>
            Math.Min(double.MaxValue, closure.Blend.Terms.Sum(term => term.Factor * model.Instance.Weigh(term.Column, edge.From, edge.To))))];
        var (order, parents) = RootedForest.Of(numbers.Count, Forest.Kruskal(numbers.Count, local, lengths).Edges);
        bool[] leadsToSite = new bool[numbers.Count];
        List<Edge> kept = [];
        foreach (int site in order.Reverse().Where(site => parents[site] >= 0 && (site < needed || leadsToSite[site])))
        {
            leadsToSite[parents[site]] = true;
            kept.Add(new Edge(numbers.NodeAt(parents[site]), numbers.NodeAt(site)));
        }
        kept.Reverse();
        return kept;
    }
}
