using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Infeasibility;

/// <summary>The reason that there is no cover, where some sites fit in no part at all.</summary>
internal static class Unreachable
{
    /// <summary>Names the sites that the first obstacle stops, and explains the worst; null if nothing stops any.</summary>
    public static string? Reason(Model model)
    {
        if (Reachability.Of(model).Obstacles().FirstOrDefault() is not { Sites: [int worst, .. var others] } obstacle)
            return null;
        string edges = model.Streets is null ? "" : others.Length == 0 ? "the edge " : "the edges ";
        string reason = obstacle.IsCutOff
            ? $"No route leads from {ReasonText.Depots(model)} to {edges}{ReasonText.Named(model, obstacle.Sites)}"
                + $"{(model is { Instance.IsDirected: true, Shape: Shape.Tour } ? " and back" : "")}, whatever the bound."
            : $"{Words.Capital(model.Noun)} {ReasonText.Named(model, [worst])} is out of reach: {obstacle.Explain(worst)}."
                + (others.Length == 0 ? "" : $" So {(others.Length == 1 ? "is" : "are")} {ReasonText.Named(model, others)}.");
        return model.Problem.SkipUnreachable || obstacle.Sites.Length == model.SiteCount ? reason : $"{reason} --skip-unreachable covers the rest.";
    }
}
