using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>Works out what each cable of a tree carries to its depot.</summary>
internal static class CableLoads
{
    /// <summary>As <see cref="Part.EdgeLoads"/>.</summary>
    public static IReadOnlyDictionary<string, IReadOnlyList<double>> Of(Model model, Part part)
    {
        if (!model.Problem.NoCrossing || !model.HasDepot)
            return Part.NoEdgeLoads;
        var numbers = new Renumbering([part.DepotNode]);
        Edge[] edges = numbers.Of(part.Edges);
        var tree = RootedForest.Of(numbers.Count, edges);
        OrderedDictionary<string, IReadOnlyList<double>> loads = new() { [Problem.Sites] = Beyond(_ => 1) };
        foreach (var weight in model.Weights.Where(weight => !weight.IsOnEdges && !weight.CountsSites))
            loads[weight.Name] = Beyond(weight.At);
        return loads;

        double[] Beyond(Func<int, double> amount)
        {
            double[] sums = new double[numbers.Count];
            foreach (int node in tree.Order.Skip(1).Reverse())
                sums[tree.Parents[node]] += sums[node] += amount(numbers.NodeAt(node));
            return Array.ConvertAll(edges, edge => sums[tree.ChildOf(edge)]);
        }
    }
}
