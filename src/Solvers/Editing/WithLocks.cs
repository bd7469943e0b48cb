using Coppice.Solvers.Bounds;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Editing;

/// <summary>
/// Keeps the locked parts of an earlier cover, and runs an algorithm on the other sites with the vehicles and depots that are left. The
/// lower bound is that of the whole problem with nothing locked, so a gap shows what the locks may cost.
/// </summary>
internal sealed class WithLocks : IAlgorithm
{
    /// <summary>About how many seconds the lower bound is worked on, once, at the end.</summary>
    private const double BoundSeconds = 0.3;

    private readonly Model whole;
    private readonly IAlgorithm algorithm;

    /// <summary>It serves one thread at a time, and a model's steps may run side by side.</summary>
    private readonly SavedParts saved;

    /// <summary>By position in the earlier cover, in rising order.</summary>
    private readonly (int Index, Part Part)[] locked;

    /// <summary>The problem of the other sites; null if there are none.</summary>
    private readonly Model? rest;

    /// <param name="algorithmFor">Gives the algorithm that a problem names, as it takes that problem.</param>
    /// <exception cref="InputException">A locked part is not there or not valid, or the locks leave nothing for the other sites.</exception>
    public WithLocks(Model model, Func<Model, IAlgorithm> algorithmFor)
    {
        whole = model;
        var (start, numbers) = (model.Problem.Start!.Parts, model.Problem.Lock.ToHashSet());
        if (numbers.Where(number => number < 1 || number > start.Count).ToList() is [int stray, ..])
            throw Refuse("lock", $"There is no part {stray} to lock; the earlier cover has {Words.Count(start.Count, "part")}.");
        saved = new SavedParts(model);
        locked = [.. numbers.Order().Select(number => (number - 1, saved.Resolve(start[number - 1] with { Weights = null })))];
        Part[] parts = [.. locked.Select(each => each.Part)];
        HashSet<int> kept = [.. parts.SelectMany(part => part.Sites)];
        if (CoverCheck.Of(model.Without(model.Sites.Where(site => !kept.Contains(site)), model.Depots), parts) is [var violation, ..])
            throw Refuse("lock", $"Among the locked parts, numbered from 1 in their order: {violation}");
        if (kept.Count < model.SiteCount)
            rest = Rest(parts, kept, new SavedCover([.. start.Where((_, index) => !numbers.Contains(index + 1))]));
        algorithm = algorithmFor(rest ?? model);
    }

    public string Name => algorithm.Name;

    public Features Supports => algorithm.Supports;

    public string? Needs(Model model) => null;

    public Outcome Run(Step step, StepContext context)
    {
        if (rest is null)
            return new Outcome.Finished(Joined(found: null, BoundSeconds));
        var outcome = algorithm.Run(step, context with { Model = rest });
        return outcome is Outcome.Fork { Progress: { } progress } fork
            ? (fork with { Progress = WithLocked(progress) }).MapResults(best => Joined(best, 0))
            : outcome.MapResults(found => Joined(found, BoundSeconds));

        Result Joined(Result? found, double effort)
        {
            if (found is { HasCover: false })
            {
                string reason = $"With the locked parts as they are, the other {whole.Noun}s have no cover. {found.Reason}";
                return Results.Unsolved(whole, reason, LowerBounds.Quick(whole, context.Threads));
            }
            List<Part> parts;
            lock (saved)
                parts = [.. found?.Parts.Select(part => saved.Resolve(saved.Save(part))) ?? []];
            foreach (var (index, part) in locked)
                parts.Insert(Math.Min(index, parts.Count), part);
            double lowerBound = effort > 0
                ? LowerBounds.Tight(whole, ObjectiveValue.Of(whole, parts).Achieved(whole), effort, context.Stop)
                : QuickBound;
            return Results.Cover(whole, parts, lowerBound, guarantee: null) with { Iterations = found?.Iterations ?? 0 };
        }
    }

    private double QuickBound => LowerBounds.Quick(whole, threads: 1);

    private Progress WithLocked(Progress found)
    {
        double[] weights = Array.ConvertAll(locked, each => whole.Main.Of(each.Part));
        return new Progress(found.Count + weights.Length, Math.Max(found.MaxWeight, weights.Max()), QuickBound)
        {
            TotalWeight = found.TotalWeight + weights.Sum(),
        };
    }

    private Model Rest(Part[] parts, HashSet<int> kept, SavedCover others)
    {
        if (whole.Problem.NoCrossing || whole is { Shape: Shape.District, Instance: NetworkInstance })
            throw Refuse("lock", "A search could run cables, or a network's districts, across the locked ones: lock every part, or none.");
        if (whole.LimitsParts && parts.Length == whole.MaxParts)
            throw Refuse("lock", $"The locked parts are all that the problem allows, so none is left for the other {whole.Noun}s.");

        // Each locked part takes the smallest vehicle that holds it.
        var fleet = whole.Fleet?.ToList();
        foreach (double weight in parts.Select(whole.Main.Of).OrderDescending())
            fleet?.RemoveAt(fleet.FindLastIndex(bound => weight <= bound * Tolerance.Factor));
        (int Node, int Most)[] open = [.. whole.Depots
            .Select((depot, index) => (depot, (whole.DepotLimits?[index] ?? int.MaxValue) - parts.Count(part => part.DepotNode == depot)))
            .Where(depot => depot.Item2 > 0)];
        return whole.Without(kept, Array.ConvertAll(open, depot => depot.Node)) with
        {
            Problem = whole.Problem with { Parts = whole.Problem.Parts - parts.Length, Start = others.Parts.Count > 0 ? others : null, Lock = [] },
            Fleet = fleet?.ToArray(),
            DepotLimits = whole.DepotLimits is null ? null : Array.ConvertAll(open, depot => depot.Most),
        };
    }
}
