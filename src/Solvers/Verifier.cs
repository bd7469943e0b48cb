using Coppice.Solvers.Problems;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers;

/// <summary>Checks a cover against its instance and problem, with none of the algorithms' logic.</summary>
public static class Verifier
{
    /// <summary>Each way in which a result's cover is wrong, as a line; none for a valid one.</summary>
    /// <exception cref="InputException">The problem has no meaning for the instance.</exception>
    public static IReadOnlyList<string> Check(Instance instance, Problem problem, Result result) =>
        CoverCheck.Of(Model.Of(instance, problem), result);

    /// <summary>Each way in which a cover from a file is wrong, as a line; none for a valid one.</summary>
    /// <exception cref="InputException">The problem has no meaning for the instance.</exception>
    public static IReadOnlyList<string> Check(Instance instance, Problem problem, SavedCover cover)
    {
        var model = Model.Of(instance, problem);
        string kind = model.Streets is null ? "a site" : "an edge or a junction";
        var resolver = new SavedParts(model);
        List<Part> parts = [.. cover.Parts.Select(resolver.Resolve)];
        List<string> violations = [.. cover.Parts.SelectMany((saved, index) =>
            resolver.Unknown(saved).Select(id => $"Part {index + 1} names '{id}', which is not {kind} of the input."))];
        if (cover.Count is { } count && count != parts.Count)
            violations.Add($"The count is given as {count}, but the cover has {Words.Count(parts.Count, "part")}.");
        return [.. violations, .. CoverCheck.Of(model, parts, cover.LowerBound, cover.Status, cover.TotalWeight)];
    }
}
