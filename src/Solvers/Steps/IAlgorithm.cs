using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>A way to solve a problem, as steps. It keeps no state of its own and does not know its runner.</summary>
internal interface IAlgorithm
{
    string Name { get; }

    /// <summary>It is refused any problem with another feature.</summary>
    Features Supports { get; }

    /// <summary>What else keeps it from this problem, to follow its name ("takes one bound only"); or null. It answers at once.</summary>
    string? Needs(Model model);

    Outcome Run(Step step, StepContext context);
}
