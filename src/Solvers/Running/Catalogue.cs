using Coppice.Solvers.Closures;
using Coppice.Solvers.Editing;
using Coppice.Solvers.Exact;
using Coppice.Solvers.Named;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search;
using Coppice.Solvers.Steps;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Running;

/// <summary>The algorithms, by name.</summary>
internal static class Catalogue
{
    public static IReadOnlyList<IAlgorithm> All { get; } = [new Auto(), .. NamedAlgorithms.All, new ExactCover()];

    /// <summary>The algorithm that the problem names.</summary>
    /// <exception cref="InputException">There is none of that name, or it does not suit the problem.</exception>
    public static IAlgorithm For(Model model) =>
        model.Problem.Lock.Count == 0 ? Named(model) : model.Derive(typeof(WithLocks), () => new WithLocks(model, Named));

    private static IAlgorithm Named(Model model)
    {
        string name = model.Problem.Algorithm;
        var algorithm = All.FirstOrDefault(algorithm => algorithm.Name == name)
            ?? throw Refuse("algorithm", $"There is no algorithm '{name}'; use {Words.List(All.Select(algorithm => algorithm.Name), "or")}.");
        return Objection(algorithm, model) is { } objection
            ? throw Refuse("algorithm", $"{name} {objection}; for this problem use "
                + $"{Words.List(All.Where(other => Objection(other, model) is null).Select(other => other.Name), "or")}.")
            : OnClosure.Of(algorithm, model);
    }

    /// <summary>Whether the problem names an algorithm that can take it.</summary>
    public static bool Suits(Model model) => All.Any(algorithm => algorithm.Name == model.Problem.Algorithm && Objection(algorithm, model) is null);

    private static string? Objection(IAlgorithm algorithm, Model model) => model.Problem.Start is not null && algorithm is not Auto
        ? "does not start from an earlier cover"
        : Suitability.Objection(OnClosure.Of(algorithm, model), model);
}
