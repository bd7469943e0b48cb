using Coppice.Solvers.Constructions;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Tests.Constructions;

public class GiantTourTests
{
    [Fact]
    public void Sites_round_a_hub_are_joined_into_one_path_in_a_few_passes()
    {
        const int sites = 600;
        double[,] throughHub = new double[sites, sites];
        for (int cell = 0; cell < sites * sites; cell++)
            throughHub[cell / sites, cell % sites] = cell / sites + cell % sites;
        var instance = Instance.FromMatrices(new Dictionary<string, double[,]> { ["distance"] = throughHub });
        var model = Model.Of(instance, new Problem { Shape = Shape.Path, Bounds = RandomInstances.Bound(1e9) });
        var closure = new CountingClosure(MetricClosure.For(model, WeightedSum.Of(model)));

        var tour = new GiantTour(closure, model.Sites, threads: 1);
        var path = Assert.Single(new GreedySplit(closure, tour).Cut(new PartLimits(model)));

        Assert.Equal(Enumerable.Range(0, sites), path.Sites.Order());
        Assert.InRange(closure.Passes, 1, 10);
    }

    private sealed class CountingClosure(MetricClosure inner) : MetricClosure(inner.Model, inner.Blend)
    {
        public int Passes { get; private set; }

        public override double Length(int column, int a, int b) => inner.Length(column, a, b);

        public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
        {
            Passes++;
            return inner.Nearest(sites, count, threads);
        }
    }
}
