using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Tests.Named;

public class PathMinKTests
{
    [Fact]
    public void Skipping_hopeless_k_gives_the_same_parts_as_trying_every_k()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            var instance = RandomInstances.Any(random, random.Next(1, 90));
            var problem = Ask(random.Next(120), trial % 2 == 0 ? Shape.Tree : Shape.Path);
            AssertSameParts(TryEveryK(instance, problem), Solver.Solve(instance, problem, 1, null, TestContext.Current.CancellationToken));
        }
    }

    [Fact]
    public void Ranges_of_k_join_to_the_same_parts_as_trying_every_k()
    {
        var (instance, problem) = (RandomInstances.Uniform(2100), Ask(300, Shape.Path));
        List<string> kinds = [];
        var result = LocalRunner.Run(new StepContext(Solve.Prepare(instance, problem)), (step, context) =>
        {
            kinds.Add(step.Kind);
            return Solve.Run(step, context);
        });

        Assert.True(kinds.Count(kind => kind == "k-range") >= 4);
        AssertSameParts(TryEveryK(instance, problem), result);
        Assert.Equal(result.Count, result.CountsByK.Min(point => point.Count));
    }

    private static Problem Ask(double bound, Shape shape) => new() { Algorithm = "path-min-k", Shape = shape, Bounds = RandomInstances.Bound(bound) };

    private static List<Part> TryEveryK(Instance instance, Problem problem)
    {
        var model = Model.Of(instance, problem);
        var edges = MinimumForest.Of(model.Main, threads: 1).Edges;
        var forest = RootedForest.Of(instance.NodeCount, edges);
        return Enumerable.Range(0, edges.Length + 1)
            .Select(deleted => new ForestWalk(model, forest.Without(edges.AsSpan(^deleted..))).Cut())
            .MinBy(parts => parts.Count)!;
    }

    private static void AssertSameParts(List<Part> expected, Result result) =>
        Assert.Equal(expected.Select(part => string.Join(' ', part.Sites)), result.Parts.Select(part => string.Join(' ', part.Sites)));
}
