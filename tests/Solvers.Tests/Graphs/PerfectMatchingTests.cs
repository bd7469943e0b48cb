using System.Numerics;
using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Tests.Properties;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class PerfectMatchingTests
{
    [Fact]
    public void It_equals_brute_force() => Run(6000, random =>
    {
        double[][] costs = Samples.Costs(random, 2 * random.Next(10));

        Assert.Equal(BruteForce(costs, (1 << costs.Length) - 1, []), WeightOfMatching(costs), tolerance: 1e-8);
    });

    /// <summary>
    /// Past brute force, where blossoms nest deeply: shifting a vertex's edges moves every matching's weight alike.
    /// </summary>
    [Fact]
    public void Renumbering_and_shifting_the_vertices_does_not_change_the_minimum() => Run(150, random =>
    {
        double[][] costs = Samples.Costs(random, 2 * random.Next(20, 70));
        int[] order = [.. Enumerable.Range(0, costs.Length).OrderBy(_ => random.Next())],
            shifts = Array.ConvertAll(order, _ => random.Next(9));
        double[][] changed = Array.ConvertAll(order, a => Array.ConvertAll(order, b => costs[a][b] + (shifts[a] + shifts[b])));

        Assert.Equal(WeightOfMatching(costs) + shifts.Sum(), WeightOfMatching(changed), tolerance: 1e-7);
    });

    private static double WeightOfMatching(double[][] costs)
    {
        int[] mates = PerfectMatching.Of(costs.Length, (a, b) => costs[a][b], Stop);
        Assert.All(mates, (mate, vertex) => Assert.True(mate != vertex && mates[mate] == vertex));
        return mates.Select((mate, vertex) => costs[vertex][mate]).Sum() / 2;
    }

    private static double BruteForce(double[][] costs, int left, Dictionary<int, double> known)
    {
        if (known.TryGetValue(left, out double best) || left == 0)
            return best;
        int first = BitOperations.TrailingZeroCount(left), others = left & left - 1;
        best = double.PositiveInfinity;
        for (int open = others; open != 0; open &= open - 1)
            best = Math.Min(
                best, costs[first][BitOperations.TrailingZeroCount(open)] + BruteForce(costs, others & ~(open & -open), known));
        return known[left] = best;
    }
}
