using System.Numerics;
using Coppice.Solvers.Graphs.KMst;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class GargTests
{
    [Fact]
    public void Its_tree_has_k_vertices_and_at_most_twice_the_brute_force_weight() => Run(6000, random =>
    {
        double[][] costs = Costs(random, random.Next(1, 12));
        int k = random.Next(1, costs.Length + 1);

        AtMost(WeightOfTree(costs, k), 2 * BruteForce(costs, k), "the tree");
    });

    [Fact]
    public void Its_duals_prove_the_ratio_on_graphs_too_large_for_brute_force() => Run(400, random =>
    {
        double[][] costs = Samples.Costs(random, random.Next(12, 80));

        Assert.True(double.IsFinite(WeightOfTree(costs, random.Next(1, costs.Length + 1))));
    });

    /// <summary>The cheap tree has dearer edges than the decoy's pairs, so growing from the lightest edges never finds it.</summary>
    [Fact]
    public void It_is_not_led_astray_by_the_lightest_edges()
    {
        double Cost(int a, int b) => a == b ? 0 : a >= 16 && b >= 16 ? 3 : a >= 16 || b >= 16 ? 1000 : a / 2 == b / 2 ? 1 : 100;
        double[][] costs = [.. Enumerable.Range(0, 22).Select(a => Enumerable.Range(0, 22).Select(b => Cost(a, b)).ToArray())];

        Assert.Equal(15, WeightOfTree(costs, 6));
    }

    private static double[][] Costs(Random random, int size)
    {
        double[][] costs = Samples.Costs(random, size);
        for (int missing = random.Next(3) * size * size / 3; missing > 0; missing--)
        {
            int a = random.Next(size), b = random.Next(size);
            costs[a][b] = costs[b][a] = double.PositiveInfinity;
        }
        return costs;
    }

    private static double WeightOfTree(double[][] costs, int k)
    {
        var (tree, proved) = Garg.Find(costs, k, Stop);
        Assert.True(proved);
        if (tree is null)
            return double.PositiveInfinity;
        HashSet<int> reached = [tree.Root];
        Assert.All(tree.Edges, edge => Assert.True(reached.Contains(edge.From) && reached.Add(edge.To)));
        Assert.Equal(k, reached.Count);
        Assert.Equal(tree.Edges.Sum(edge => costs[edge.From][edge.To]), tree.Weight, tolerance: 1e-9);
        return tree.Weight;
    }

    private static double BruteForce(double[][] costs, int k) =>
        Enumerable.Range(0, 1 << costs.Length).Where(set => BitOperations.PopCount((uint)set) == k).Min(set =>
        {
            int[] chosen = [.. Enumerable.Range(0, costs.Length).Where(vertex => (set >> vertex & 1) != 0)];
            var forest = Prim.Span(k, a => Array.ConvertAll(chosen, b => costs[chosen[a]][b]));
            return forest.ComponentCount == 1 ? forest.Lengths.Sum() : double.PositiveInfinity;
        });
}
