using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>A district may not pass other sites, so on its network a link is a single edge, or does not exist.</summary>
internal sealed class DirectClosure(Model model, WeightedSum blend, Graph graph) : MetricClosure(model, blend)
{
    public override double Length(int column, int a, int b) =>
        a == b ? 0 : graph.Find(a, b) is >= 0 and int slot ? graph.Weights[column][slot] : double.PositiveInfinity;

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false) =>
        throw new NotSupportedException("A district's neighbours are the graph's own.");

    protected override int[] FindNearestDepots() => [.. Enumerable.Range(0, graph.NodeCount).Select(node => Model.Roles.IsSite(node)
        ? graph.EndsOf(node).ToArray().Where(Model.Roles.IsDepot).DefaultIfEmpty(Model.Depots[0]).MinBy(depot => Cost(depot, node))
        : node)];
}
