using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>The cover that an algorithm makes for a trial bound that it accepts.</summary>
/// <param name="Heaviest">No tree of it weighs more.</param>
/// <param name="Parts">Builds it. A bisection asks for this only once, at its best bound.</param>
internal sealed record Attempt(double Heaviest, Func<List<Part>> Parts)
{
    public static Attempt Of(Model model, List<Part> parts) => new(parts.Max(model.Main.Of), () => parts);
}
