using Coppice.Solvers.Graphs.Matching;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class AssignmentTests
{
    [Fact]
    public void It_equals_the_best_of_all_permutations() => Run(1500, random =>
    {
        int size = random.Next(1, 7), range = random.Next(2, 50);
        double missing = random.Next(3) * 0.25;
        double[][] costs = [.. Enumerable.Range(0, size).Select(_ =>
            Enumerable.Range(0, size).Select(_ => random.NextDouble() < missing ? double.PositiveInfinity : random.Next(range)).ToArray())];
        double Best(int row, int taken) => row == size ? 0 : Enumerable.Range(0, size).Where(column => (taken >> column & 1) == 0)
            .Min(column => costs[row][column] + Best(row + 1, taken | 1 << column));

        Assert.Equal(Best(0, 0), Assignment.LeastCost(costs, Stop));
    });
}
