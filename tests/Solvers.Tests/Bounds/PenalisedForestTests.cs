using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;

namespace Coppice.Solvers.Tests.Bounds;

public class PenalisedForestTests
{
    [Fact]
    public void The_pass_over_all_edges_finds_the_true_minimum_under_any_penalties() => Trials.Run(600, random =>
    {
        var weight = Model.Of(SmallProblems.Instance(random, random.Next(2, 120)), new Problem { Parts = 1 }).Main;
        int[] sites = [.. Enumerable.Range(0, weight.Instance.NodeCount).Where(site => site == 0 || random.Next(5) > 0)];
        double spread = random.Next(40);
        double[] penalties = Array.ConvertAll(sites, _ => spread * (random.NextDouble() - 0.5));
        var expected = Prim.Span(sites.Length, from =>
        {
            double[]? routes = weight.Instance is NetworkInstance ? new ShortestDistances(weight).From(sites[from]) : null;
            return sites.Select((site, to) => (routes?[site] ?? weight.Of(sites[from], site)) + penalties[from] + penalties[to])
                .ToArray();
        });

        double[] found =
            [.. PenalisedForest.Of(weight, sites, mayLeave: true).OverAllEdges(penalties).Select(link => link.Cost).Order()];

        // TSPLIB's GEO distances are rounded down a little first, which now and then takes a whole unit off.
        double under = weight.Instance is PointInstance { Metric: Metric.Geo } ? 1 : 0;
        Assert.Equal(expected.Lengths.Length, found.Length);
        Assert.All(
            found, (cost, index) => Assert.InRange(cost, expected.Lengths[index] - under - 1e-9, expected.Lengths[index] + 1e-9));
    });
}
