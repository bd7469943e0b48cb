using Coppice.Solvers.Problems;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Finds the <see cref="IDisjointProblem"/> of a model.</summary>
internal static class DisjointProblems
{
    /// <summary>Null where parts may overlap.</summary>
    /// <exception cref="OperationCanceledException">It was stopped while it was first set up.</exception>
    public static IDisjointProblem? For(Model model, CancellationToken stop = default) => !model.IsDisjoint ? null : model.Derive<IDisjointProblem>(
        typeof(IDisjointProblem),
        () => model.Problem.NoCrossing ? new CableProblem(model, Start(model)) : new DistrictProblem(model, Start(model), stop));

    /// <summary>The parts of the cover to start from, as they are; none if there is no such cover.</summary>
    private static List<Part> Start(Model model)
    {
        List<Part> parts = model.Problem.Start is { } start ? [.. start.Parts.Select(new SavedParts(model).Resolve)] : [];
        return model.Problem.Start is null || parts.Exists(part => part.Sites.Any(model.Roles.IsSite))
            ? parts
            : throw InputException.Refuse("start", "The cover to start from has none of this input's sites.");
    }
}
