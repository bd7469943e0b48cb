using Coppice.Solvers.Constructions;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Tests.Properties;
using Coppice.Solvers.Travel;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Tests.Constructions;

public class SavingsConstructionTests
{
    /// <summary>The depot is at 0. Joining the two sites beyond 20 saves 40, and those beyond 10 save 20, so the one at 1 is left alone.</summary>
    [Fact]
    public void The_greatest_savings_are_taken_first_until_the_vans_are_full()
    {
        var street = Samples.Line(0, 1, 10, 11, 20, 21).WithColumn("demand", [0, 1, 1, 1, 1, 1]);
        var model = Model.Of(street, new Problem { Shape = Shape.Tour, Depot = "a", Capacities = Samples.Bounds(("demand", 2)) });
        var closure = MetricClosure.For(model, WeightedSum.Of(model));

        var tours = new SavingsConstruction(closure, threads: 1).Cut(new PartLimits(model)).ConvertAll(closure.Realise);

        Assert.Empty(CoverCheck.Of(model, tours));
        Assert.Equal([2.0, 22, 42], tours.Select(model.Main.Of).Order());
    }
}
