using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Editing;

/// <summary>Gives a site to another part.</summary>
/// <param name="Part">Its number from 1, in the cover as the moves before have left it. One more than the last is a new part.</param>
/// <param name="Order">The site's place in a path or tour, from 1; by default where it adds least.</param>
internal sealed record SiteMove(string Site, int Part, int? Order = null);

/// <summary>Changes a cover as a planner asks. The outcome may break a bound, and says so.</summary>
internal sealed class CoverEditor
{
    private readonly Model model;
    private readonly Result original;
    private readonly SavedParts saved;
    private readonly List<Part> parts;

    /// <param name="cover">A result of this model that has a cover.</param>
    /// <exception cref="InputException">A move names no site or part, or no route can serve it.</exception>
    public CoverEditor(Model model, Result cover, IEnumerable<SiteMove> moves)
    {
        this.model = model;
        original = cover;
        saved = new SavedParts(model);
        parts = [.. cover.Parts.Select(saved.Save).Select(part => saved.Resolve(part))];
        var rebuilder = new PartRebuilder(model);
        foreach (var move in moves)
            Apply(move, rebuilder);
        Violations = CoverCheck.Of(model, parts);
    }

    /// <summary>Each way in which the edited parts are no cover.</summary>
    public IReadOnlyList<string> Violations { get; }

    /// <summary>The edited parts, weighed. Parts that are no cover may undercut the lower bound, so they get none.</summary>
    public Result Result => field ??= Results.Cover(model, parts, Violations.Count == 0 ? original.LowerBound : 0, guarantee: null);

    /// <summary>The problem whose solve gives the edited cover; or, with a search, improves all of it but the locked parts.</summary>
    /// <param name="asked">The problem as the user gave it.</param>
    /// <param name="job">The id of the job that was edited.</param>
    /// <exception cref="InputException">The cover is to be kept as it is, and is not valid.</exception>
    public Problem Save(Problem asked, bool search, IReadOnlyList<int> locked, string job)
    {
        if (!search && Violations is [var first, ..])
            throw Refuse("moves", $"The edited cover is not valid. {first} Undo a move, or search again, which mends the parts that are not locked.");
        return asked with
        {
            Algorithm = Problem.DefaultAlgorithm,
            Start = new SavedCover([.. Result.Parts.Select(saved.Save)]) { Job = job },
            Lock = search ? locked : [.. Enumerable.Range(1, parts.Count)],
        };
    }

    private void Apply(SiteMove move, PartRebuilder rebuilder)
    {
        int site = saved.Site(move.Site), from = parts.FindIndex(part => part.Sites.Contains(site)), to = move.Part - 1;
        if (from < 0)
            throw Refuse("moves", $"No part has the {model.Noun} '{move.Site}'.");
        if (to < 0 || to > parts.Count)
            throw Refuse("moves", $"There is no part {move.Part}; give 1 to {parts.Count}, or {parts.Count + 1} for a new one.");
        if (move.Order is { } order && (order < 1 || !model.Shape.IsRoute()))
            throw Refuse("moves", "Only a path or a tour has an order, and it counts from 1.");

        var (left, target) = (rebuilder.Without(parts[from], site), parts.ElementAtOrDefault(to));
        var joined = rebuilder.With(from == to ? left : target, site, move.Order);
        if (!model.Loads(joined).Concat(left is null ? [] : model.Loads(left)).All(double.IsFinite))
            throw Refuse("moves", $"With '{move.Site}' in part {move.Part}, no route joins up the {model.Noun}s of both parts.");
        if (target is null)
            parts.Add(joined);
        else
            parts[to] = joined;
        if (from != to && left is not null)
            parts[from] = left;
        else if (from != to)
            parts.RemoveAt(from);
    }
}
