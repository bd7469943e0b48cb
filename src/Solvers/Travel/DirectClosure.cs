using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>A district may not pass other sites, so on its network a link is a single edge, or does not exist.</summary>
internal sealed class DirectClosure(Model model, WeightedSum blend, Graph graph) : MetricClosure(model, blend)
{
    public override double Length(int column, int a, int b) =>
        a == b ? 0 : graph.Find(a, b) is >= 0 and int slot ? graph.Weights[column][slot] : double.PositiveInfinity;

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        int[] nearest = new int[sites.Length * count], positions = new int[graph.NodeCount];
        Array.Fill(nearest, -1);
        Array.Fill(positions, -1);
        for (int position = 0; position < sites.Length; position++)
            positions[sites[position]] = position;
        List<(double Length, int Position)> found = [];
        for (int position = 0; position < sites.Length; position++, found.Clear())
        {
            for (int slot = graph.Starts[sites[position]]; slot < graph.Starts[sites[position] + 1]; slot++)
            {
                if (positions[graph.Ends[slot]] >= 0)
                    found.Add((Blend.At(graph.Weights, slot), positions[graph.Ends[slot]]));
            }
            found.Sort();
            for (int rank = 0; rank < Math.Min(count, found.Count); rank++)
                nearest[position * count + rank] = found[rank].Position;
        }
        return nearest;
    }

    protected override int[] FindNearestDepots() => [.. Enumerable.Range(0, graph.NodeCount).Select(node => Model.Roles.IsSite(node)
        ? graph.EndsOf(node).ToArray().Where(Model.Roles.IsDepot).DefaultIfEmpty(Model.Depots[0]).MinBy(depot => Cost(depot, node))
        : node)];
}
