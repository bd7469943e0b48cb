using System.Text.Json;

namespace Coppice.Contracts.Http;

/// <summary>Says what an <c>optimal</c> result proves. The bare word would seem to be about the routes, whatever was minimised.</summary>
internal static class Proofs
{
    /// <returns>Such as "fewest tours proved"; null unless the result is optimal.</returns>
    public static string? Of(ResultSummary? summary, JsonElement problem) => summary is not { Status: "optimal" } ? null : summary.Objective switch
    {
        ResultSummary.TotalObjective => "least total proved",
        ResultSummary.HeaviestObjective => "lightest heaviest part proved",
        _ => $"fewest {ShapeOf(problem)}s proved",
    };

    /// <summary>A problem with no limit is accepted only for a file that states its own, which is for tours.</summary>
    private static string? ShapeOf(JsonElement problem) => problem.TryGetProperty("shape", out var shape) ? shape.GetString()
        : problem.EnumerateObject().Any(option => option.Name is "bounds" or "capacities" or "fleet" or "parts" or "perDepot") ? "tree"
        : "tour";
}
