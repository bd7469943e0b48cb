using Coppice.Solvers.Bounds;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>A cover's parts, and the ratio to the optimum that is proved for them, if any is.</summary>
internal sealed record Built(List<Part> Parts, double? Guarantee);

/// <summary>A published algorithm that builds a cover with no search. Unless it forks, it is one step.</summary>
internal abstract class NamedAlgorithm : IAlgorithm
{
    /// <summary>The options that an algorithm may take beyond plain bounds on trees or paths.</summary>
    [Flags]
    protected enum Options
    {
        None = 0,
        Tours = 1,
        Depot = 2,
        Service = 4,
        Parts = 8,
        Fleet = 16,
        Any = 32,
    }

    public abstract string Name { get; }

    public abstract string? Objection(Model model);

    /// <summary>The whole algorithm on the calling thread; null if it finds no cover.</summary>
    /// <param name="model">One to which there is no <see cref="Objection"/>, and that is not <see cref="Reasons.Impossible"/>.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public abstract Built? Build(Model model, int threads, CancellationToken stop);

    public virtual Outcome Run(Step step, StepContext context) => Infeasible(context)
        ?? new Outcome.Finished(ResultOf(context.Model, Build(context.Model, context.Threads, context.Stop), LowerBound(context)));

    protected static double LowerBound(StepContext context) => LowerBounds.Quick(context.Model, context.Threads);

    protected static Outcome? Infeasible(StepContext context) =>
        Reasons.Impossible(context.Model, context.Threads) is { } reason
            ? new Outcome.Finished(Results.Infeasible(context.Model, reason))
            : null;

    protected static Result ResultOf(Model model, Built? built, double lowerBound) =>
        built is null ? Reasons.NoCover(model, lowerBound) : Results.Cover(model, built.Parts, lowerBound, built.Guarantee);

    /// <summary>The objection to the first option that the problem has and the algorithm does not take; or null.</summary>
    protected static string? Unless(Options taken, Model model) => model switch
    {
        { Shape: Shape.Tour } when !taken.HasFlag(Options.Tours) => "makes no tours",
        { HasDepot: true } when !taken.HasFlag(Options.Depot) => "has no depot",
        { HasService: true } when !taken.HasFlag(Options.Service) => "counts no service",
        { Parts: not null } when !taken.HasFlag(Options.Parts) => "does not take a number of parts",
        { Fleet: not null } when !taken.HasFlag(Options.Fleet) => "does not take a fleet",
        { Any: true } when !taken.HasFlag(Options.Any) && model.Bounded.Count() > 1 => "holds every bound, not any one",
        _ => null,
    };

    protected static string? UnlessOneBoundOnEdges(Model model) =>
        model.Bounded.ToList() is [{ CountsSites: false }] ? null : "takes one bound only, on the weight of edges";
}
