using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Running;

/// <summary>The two calls that every runner makes.</summary>
internal static class Solve
{
    /// <summary>Checks that the problem has a meaning for the instance and suits its algorithm. It solves nothing.</summary>
    /// <exception cref="InputException">It does not.</exception>
    public static Model Prepare(Instance instance, Problem problem)
    {
        var model = Model.Of(instance, problem);
        Catalogue.For(model);
        return model;
    }

    /// <summary>Runs one step. Every cover that comes out of it has passed the verifier. The runner sets <see cref="Result.Seconds"/>.</summary>
    public static Outcome Run(Step step, StepContext context) =>
        Catalogue.For(context.Model).Run(step, context).MapResults(result => Verified(context.Model, result));

    private static Result Verified(Model model, Result result) => result.HasCover && CoverCheck.Of(model, result) is [var first, ..]
        ? throw new InvalidOperationException($"{result.Algorithm} made a cover that is not valid, which is a fault in Coppice. {first}")
        : result;
}
