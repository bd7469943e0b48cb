using Coppice.Solvers.Constructions;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Tests.Constructions;

public class SweepConstructionTests
{
    private static readonly PointInstance Field = RandomInstances.Uniform(1500);

    [Theory]
    [InlineData(Shape.Tree, false)]
    [InlineData(Shape.Path, false)]
    [InlineData(Shape.Tour, false)]
    [InlineData(Shape.Tour, true)]
    public void Where_far_sites_are_barely_in_reach_wedges_are_much_fewer_than_stretches_of_one_line(Shape shape, bool asMatrix)
    {
        int[] sites = [.. Enumerable.Range(1, Field.SiteCount - 1)];
        double bound = 1.08 * (shape == Shape.Tour ? 2 : 1) * sites.Max(site => Field.Distance(0, site));
        var model = Model.Of(asMatrix ? Matrix() : Field, new Problem { Shape = shape, Depot = "1", Bounds = RandomInstances.Bound(bound) });
        var closure = MetricClosure.For(model, WeightedSum.Of(model));

        var wedges = new SweepConstruction(closure, sites).Cut(new PartLimits(model)).ConvertAll(closure.Realise);

        Assert.Empty(CoverCheck.Of(model, wedges));
        Assert.InRange(wedges.Count, 1, 0.85 * new GreedySplit(closure, new GiantTour(closure, sites, threads: 1)).Cut(new PartLimits(model)).Count);
    }

    private static MatrixInstance Matrix() => new(Field.NodeIds, Field.WeightColumns,
        [[.. Enumerable.Range(0, Field.SiteCount * Field.SiteCount).Select(cell => Field.Distance(cell / Field.SiteCount, cell % Field.SiteCount))]]);
}
