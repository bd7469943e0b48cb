using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Steps;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Bounds;

public class BoundStepTests
{
    private static readonly Problem Tours = new() { Shape = Shape.Tour, Depot = "1", Parts = 4, Iterations = 30_000 };

    [Fact]
    public void The_bound_is_a_branch_and_proves_the_same_on_any_number_of_threads()
    {
        var model = Running.Solve.Prepare(RandomInstances.Uniform(150), Tours);
        List<string> kinds = [];
        List<Progress> seen = [];
        var alone = Running.LocalRunner.Run(new StepContext(model) { Stop = Stop }, (step, context) =>
        {
            kinds.Add(step.Kind);
            return Running.Solve.Run(step, context);
        }, seen.Add);
        var shared = Solver.Solve(RandomInstances.Uniform(150), Tours, 3, null, Stop);

        Assert.Contains(BoundStep.Kind, kinds);
        Assert.InRange(alone.LowerBound, 1.05 * seen[0].LowerBound, alone.MaxWeight);
        Assert.Equal((alone.LowerBound, alone.MaxWeight), (shared.LowerBound, shared.MaxWeight));
    }

    [Fact]
    public void In_a_timed_round_the_bound_and_the_last_branch_share_a_slot()
    {
        var problem = Tours with { Iterations = null, TimeLimit = TimeSpan.FromHours(1) };
        var context = new StepContext(Running.Solve.Prepare(RandomInstances.Uniform(150), problem)) { Width = 2, Stop = Stop };
        var first = Assert.IsType<Outcome.Fork>(Running.Solve.Run(Step.First, context));
        context = context with { Shared = first.Shared };
        byte[][] outputs = [.. first.Branches.Select(branch => ((Outcome.Output)Running.Solve.Run(branch, context)).State)];
        var steps = Assert.IsType<Outcome.Fork>(Running.Solve.Run(first.Join, context with { Outputs = outputs })).Branches;

        Assert.Equal([BoundStep.Kind, Branch.SeedKind, Branch.SeedKind], steps.Select(step => step.Kind));
        Assert.Equal(Branch.Read(steps[1].State).Amount, BoundStep.Read(steps[0].State).Seconds + Branch.Read(steps[2].State).Amount, 9);
    }
}
