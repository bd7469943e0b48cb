using Coppice.Solvers.Bounds;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>A cover's parts, and the ratio to the optimum that is proved for them, if any is.</summary>
internal sealed record Built(List<Part> Parts, double? Guarantee)
{
    /// <summary>What a reader of the result must be told about these parts.</summary>
    public string? Warning { get; init; }
}

/// <summary>A published algorithm that builds a cover with no search. Unless it forks, it is one step.</summary>
internal abstract class NamedAlgorithm : IAlgorithm
{
    /// <summary>The paper's problem: the fewest trees or paths. Of parallel arcs, they take the lightest in the main weight.</summary>
    protected const Features FewestTreesOrPaths = Features.Trees | Features.Paths | Features.MinimiseCount | Features.ParallelArcs;

    /// <summary>K trees, of which the heaviest is to be light.</summary>
    protected const Features LightestHeaviestTree = Features.Trees | Features.PartLimit | Features.MinimiseHeaviest;

    public abstract string Name { get; }

    public abstract Features Supports { get; }

    /// <summary>
    /// A ratio as far as it holds for the input as written. An algorithm proves it against the best cover of the edges that it is
    /// given, and a lighter direction or another parallel arc may allow a better one.
    /// </summary>
    public static double? AsWritten(Model model, double? guarantee) => model.OverstatesTravel || model.ChoosesArcs ? null : guarantee;

    public virtual string? Needs(Model model) => null;

    /// <summary>About how long <see cref="Build"/> takes; zero for one that makes only a pass or two over the spanning forest.</summary>
    public virtual double EstimatedSeconds(Model model) => 0;

    /// <summary>The whole algorithm on the calling thread; null if it finds no cover.</summary>
    /// <param name="model">One that suits it, and that has passed <see cref="Feasibility.Check"/>.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public abstract Built? Build(Model model, int threads, CancellationToken stop);

    public virtual Outcome Run(Step step, StepContext context) => Infeasible(context)
        ?? new Outcome.Finished(ResultOf(context.Model, Build(context.Model, context.Threads, context.Stop), LowerBound(context)));

    protected static double LowerBound(StepContext context) => LowerBounds.Quick(context.Model, context.Threads);

    protected static Outcome? Infeasible(StepContext context) =>
        Feasibility.Check(context.Model, context.Threads) is { } result ? new Outcome.Finished(result) : null;

    protected static Result ResultOf(Model model, Built? built, double lowerBound) => built is null
        ? Feasibility.NoCover(model, lowerBound)
        : Results.Cover(model, built.Parts, lowerBound, AsWritten(model, built.Guarantee)) with
        {
            Warnings = built.Warning is null ? model.Warnings : [.. model.Warnings, built.Warning],
        };

    /// <summary>Runs one step of a bisection whose trials fan out.</summary>
    protected static Outcome InSteps(Bisection bisection, Step step, StepContext context) =>
        (step.Kind == Step.PlanKind ? Infeasible(context) : null)
        ?? bisection.Run(step, context, built => ResultOf(context.Model, built, LowerBound(context)));

    /// <summary>About how long it takes to look once at the edges near each node, which in a matrix means all of them.</summary>
    protected static double SecondsForLinks(Model model) =>
        (1e-6 + (model.Instance is MatrixInstance ? 4e-9 * model.NodeCount : 0)) * model.NodeCount;

    protected static string? UnlessPartsAlone(Model model) =>
        model.Problem.Parts is null ? "needs a number of parts" : model.Bounded.Any() ? "takes no bound beside a number of parts" : null;

    protected static string? UnlessOneBoundOnEdges(Model model) =>
        model.Bounded.ToList() is [{ IsOnEdges: true }] ? null : "takes one bound only, on the weight of edges";
}
