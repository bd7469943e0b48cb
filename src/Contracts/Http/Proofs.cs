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
        _ => $"fewest {(problem.TryGetProperty("shape", out var shape) ? shape.GetString() : "tree")}s proved",
    };
}
