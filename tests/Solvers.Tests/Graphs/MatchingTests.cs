using System.Numerics;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Matching;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class MatchingTests
{
    [Fact]
    public void The_vertex_weighted_matching_equals_brute_force() => Run(4000, random =>
    {
        var (graph, weights) = Draw(random, random.Next(1, 15));

        Assert.Equal(BruteForce(graph, weights, (1 << weights.Length) - 1, []), WeightOfMatching(graph, weights));
    });

    /// <summary>Past brute force, where blossoms nest: a perfect matching of all pairs, in which one that gains nothing costs nothing.</summary>
    [Fact]
    public void The_vertex_weighted_matching_equals_the_dense_one_on_larger_graphs() => Run(200, random =>
    {
        var (graph, weights) = Draw(random, 2 * random.Next(15, 60));
        double Gain(int a, int b) => graph.Between(a, b).IsEmpty ? 0 : Math.Max(0, weights[a] + weights[b]);

        int[] mates = PerfectMatching.Of(weights.Length, (a, b) => 100 - Gain(a, b), Stop);

        Assert.Equal(mates.Select(Gain).Sum() / 2, WeightOfMatching(graph, weights));
    });

    [Fact]
    public void The_bipartite_matching_exists_exactly_where_Halls_condition_holds()
    {
        int matched = 0;
        Run(3000, random =>
        {
            int[] capacities = [.. Enumerable.Range(0, random.Next(1, 7)).Select(_ => random.Next(1, 3))];
            int[][] allowed = [.. Enumerable.Range(0, random.Next(9))
                .Select(_ => Enumerable.Range(0, capacities.Length).Where(_ => random.Next(2) == 0).ToArray())];
            bool holds = Enumerable.Range(0, 1 << allowed.Length).All(set => BitOperations.PopCount((uint)set)
                <= allowed.Where((_, item) => (set >> item & 1) == 1).SelectMany(places => places).Distinct().Sum(place => capacities[place]));

            int[]? places = BipartiteMatching.Of(allowed.Length, capacities, item => allowed[item], Stop);

            Assert.Equal(holds, places is not null);
            Assert.All(places ?? [], (place, item) => Assert.Contains(place, allowed[item]));
            Assert.All((places ?? []).CountBy(place => place), used => Assert.InRange(used.Value, 1, capacities[used.Key]));
            matched += holds ? 1 : 0;
        });
        Assert.InRange(matched, 500, 2500);
    }

    private static (Incidence Graph, double[] Weights) Draw(Random random, int size)
    {
        int edges = random.Next(3 * size), least = -random.Next(6), most = random.Next(1, 20);
        int[] Ends() => [.. Enumerable.Range(0, edges).Select(_ => random.Next(size))];
        return (new Incidence(size, Ends(), Ends()), [.. Enumerable.Range(0, size).Select(_ => (double)random.Next(least, most + 1))]);
    }

    private static double WeightOfMatching(Incidence graph, double[] weights)
    {
        int[] mates = VertexWeightedMatching.Of(graph, weights, Stop);
        Assert.All(mates, (mate, vertex) => Assert.True(mate < 0 || (mates[mate] == vertex && !graph.Between(vertex, mate).IsEmpty)));
        return weights.Where((_, vertex) => mates[vertex] >= 0).Sum();
    }

    private static double BruteForce(Incidence graph, double[] weights, int left, Dictionary<int, double> known)
    {
        if (known.TryGetValue(left, out double best) || left == 0)
            return best;
        int first = BitOperations.TrailingZeroCount(left), others = left & left - 1;
        best = BruteForce(graph, weights, others, known);
        foreach (int other in graph.At(first).ToArray().Select(Incidence.OtherEnd).Where(other => (others >> other & 1) == 1))
            best = Math.Max(best, weights[first] + weights[other] + BruteForce(graph, weights, others & ~(1 << other), known));
        return known[left] = best;
    }
}
