using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>
/// A walk may meet a site of a network any number of times, but it is a path from own site to own site along shortest routes.
/// The lightest forest of such routes is found as Mehlhorn does: give every site to the one that reaches it most cheaply,
/// multiplier included, and join those whose regions touch.
/// </summary>
internal sealed class NetworkForest : PenalisedForest
{
    private readonly int[] starts;
    private readonly List<(int End, double Length)> slots = [];
    private readonly CostedEdge[] edges;

    /// <param name="mayLeave">Whether routes may pass the network's other sites, which then come after these.</param>
    public NetworkForest(Graph graph, Weight weight, int[] sites, bool mayLeave)
        : base(sites.Length)
    {
        int[] all = mayLeave ? [.. sites.Union(Enumerable.Range(0, weight.Instance.NodeCount))] : sites;
        var positions = all.Index().ToDictionary(each => each.Item, each => each.Index);
        starts = new int[all.Length + 1];
        foreach (var (position, site) in all.Index())
        {
            for (int slot = graph.Starts[site]; slot < graph.Starts[site + 1]; slot++)
            {
                if (positions.TryGetValue(graph.Ends[slot], out int end))
                    slots.Add((end, graph.Weights[weight.Column][slot] * weight.Factor));
            }
            starts[position + 1] = slots.Count;
        }
        edges = new CostedEdge[slots.Count / 2 + sites.Length];
    }

    public override bool HasCandidates => false;

    protected override List<CostedEdge> Span(double[] multipliers)
    {
        var (costs, owners) = Regions(multipliers);
        int count = 0;
        for (int site = 0; site < owners.Length; site++)
        {
            if (site < multipliers.Length && owners[site] != site)
                edges[count++] = new CostedEdge(site, owners[site], multipliers[site] + costs[site]);
            for (int slot = starts[site]; slot < starts[site + 1]; slot++)
            {
                var (end, length) = slots[slot];
                if (site < end && owners[site] != owners[end] && double.IsFinite(costs[site]))
                    edges[count++] = new CostedEdge(owners[site], owners[end], costs[site] + length + costs[end]);
            }
        }
        return Lightest(edges.AsSpan(0, count));
    }

    private (double[] Costs, int[] Owners) Regions(double[] multipliers)
    {
        double[] costs = new double[starts.Length - 1];
        int[] owners = [.. Enumerable.Range(0, costs.Length)];
        Array.Fill(costs, double.PositiveInfinity);
        multipliers.CopyTo(costs, 0);

        // Most sites keep themselves, so only those that another takes go through the queue.
        var open = new PriorityQueue<int, double>();
        for (int site = 0; site < multipliers.Length; site++)
            Spread(site);
        while (open.TryDequeue(out int site, out double cost))
        {
            if (cost == costs[site])
                Spread(site);
        }
        return (costs, owners);

        void Spread(int site)
        {
            for (int slot = starts[site]; slot < starts[site + 1]; slot++)
            {
                var (end, length) = slots[slot];
                if (costs[site] + length >= costs[end])
                    continue;
                owners[end] = owners[site];
                open.Enqueue(end, costs[end] = costs[site] + length);
            }
        }
    }
}
