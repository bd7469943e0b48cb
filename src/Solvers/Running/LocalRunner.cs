using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Running;

/// <summary>Runs all the steps of a solve on this process's threads.</summary>
internal static class LocalRunner
{
    /// <param name="context">Its <see cref="StepContext.Threads"/> is the number of threads for the whole solve.</param>
    /// <param name="run">Runs one step: <see cref="Solve.Run"/>, or an algorithm's own method.</param>
    public static Result Run(StepContext context, Func<Step, StepContext, Outcome> run, Action<Progress>? progress = null)
    {
        context = context with { Width = context.Threads, Shared = [], Outputs = [] };
        var outcome = run(Step.First, context);
        while (outcome is Outcome.Fork fork)
        {
            if (fork.Progress is { } figures)
                progress?.Invoke(figures);
            var round = context with { Shared = fork.Shared };
            outcome = run(fork.Join, round with { Outputs = RunBranches(fork.Branches, round, run) });
        }
        return ((Outcome.Finished)outcome).Result;
    }

    private static byte[][] RunBranches(IReadOnlyList<Step> branches, StepContext round, Func<Step, StepContext, Outcome> run)
    {
        byte[][] outputs = new byte[branches.Count][];
        var context = round with { Threads = Math.Max(1, round.Threads / branches.Count) };
        Threading.For(branches.Count, round.Threads, index => outputs[index] = ((Outcome.Output)run(branches[index], context)).State);
        return outputs;
    }
}
