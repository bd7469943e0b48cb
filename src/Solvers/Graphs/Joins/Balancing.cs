namespace Coppice.Solvers.Graphs.Joins;

/// <summary>
/// The lightest passes after which as many edges enter each node as leave it, which is what a directed postman needs (Edmonds and Johnson,
/// 1973). A required edge that goes both ways may carry one unit either way at no cost, or none, so with such edges this is a relaxation.
/// </summary>
internal static class Balancing
{
    /// <param name="lengths">By slot; infinite against a one-way edge.</param>
    /// <param name="open">If given, the walk may start and end at different nodes.</param>
    /// <returns>The passes; and for each two-way edge 1 if it is used as listed, -1 if against that, and otherwise 0.</returns>
    public static (Deadheads Deadheads, int[] Ways) Of(
        Graph graph, double[] lengths, IEnumerable<Edge> oneWay, Edge[] twoWay, OpenEnds? open, WorkLimit limit)
    {
        int start = graph.NodeCount, end = start + 1;
        var flow = new MinCostFlow(graph.NodeCount + 2);
        foreach (var (from, to) in open is null ? oneWay : oneWay.Append(new Edge(end, start)))
        {
            flow.Surplus[from]--;
            flow.Surplus[to]++;
        }
        List<(Edge Step, double Length, int Arc)> passes = [];
        for (int node = 0; node < graph.NodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                var (to, length) = (graph.Ends[slot], lengths[slot]);
                if (double.IsFinite(length))
                    passes.Add((new Edge(node, to), length, flow.Add(node, to, length, MinCostFlow.Unlimited)));
            }
        }
        var free = Array.ConvertAll(twoWay, edge => (Along: flow.Add(edge.From, edge.To, 0, 1), Against: flow.Add(edge.To, edge.From, 0, 1)));
        int[] starts = Array.ConvertAll(open?.Starts ?? [], node => flow.Add(start, node, 0, 1));
        int[] ends = Array.ConvertAll(open?.Ends ?? [], node => flow.Add(node, end, 0, 1));

        bool isComplete = flow.Send(limit);
        var deadheads = new Deadheads(
            [.. passes.SelectMany(pass => Enumerable.Repeat(pass.Step, flow.FlowOn(pass.Arc)))],
            isComplete ? passes.Sum(pass => pass.Length * flow.FlowOn(pass.Arc)) : 0,
            isComplete && open is not null ? new Edge(open.Starts[Used(starts)], open.Ends[Used(ends)]) : null);
        return (deadheads, Array.ConvertAll(free, arcs => flow.FlowOn(arcs.Along) - flow.FlowOn(arcs.Against)));

        int Used(int[] arcs) => Array.FindIndex(arcs, arc => flow.FlowOn(arc) > 0);
    }
}
