using Coppice.Solvers.Exact;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Tests.Properties;

/// <summary>What the seeded property tests share.</summary>
internal static class Trials
{
    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    /// <summary>Runs each trial with its own seed, and names the seed of one that fails.</summary>
    public static void Run(int count, Action<Random> trial)
    {
        for (int seed = 0; seed < count; seed++)
        {
            if (Record.Exception(() => trial(new Random(seed * 7919 + count))) is { } error)
                Assert.Fail($"Trial {seed}: {error}");
        }
    }

    public static Result Solve(Instance instance, Problem problem) => Solver.Solve(instance, problem, 1, null, Stop);

    public static Result Solve(Model model) => Running.LocalRunner.Run(new StepContext(model) { Stop = Stop }, Running.Solve.Run);

    /// <summary>The value of the objective; infinite where there is no cover.</summary>
    public static double Achieved(Result result) => result.HasCover ? result.Achieved : double.PositiveInfinity;

    /// <summary>Of the instance as the model reads it.</summary>
    public static double Optimum(Model model)
    {
        var result = ExactCover.Solve(model, Stop);
        Assert.Empty(result.HasCover ? CoverCheck.Of(model, result) : []);
        return Achieved(result);
    }

    /// <summary>The least of that and, for paths and tours, the optimum of the input as it is written. No proof may be above it.</summary>
    public static double OptimumInAnyReading(Model model) =>
        Math.Min(Optimum(model), model.Shape == Shape.Tree ? double.PositiveInfinity : Optimum(AsWritten(model)));

    /// <summary>The same sites and limits, with each direction as the input gives it.</summary>
    public static Model AsWritten(Model model)
    {
        var reading = model.Instance.Reading(Directions.AsWritten);
        return model.On(reading) with
        {
            OverstatesTravel = false,
            ChoosesArcs = reading is NetworkInstance network && network.HasArcsToChoose([.. model.Columns]),
        };
    }

    public static void AtMost(double value, double limit, string what) =>
        Assert.True(value <= limit * Tolerance.Factor, $"{what}: {value} is above {limit}.");
}
