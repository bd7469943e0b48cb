namespace Coppice.Solvers.Problems;

/// <summary>Says why even districts will be fewer, or less even, than their number suggests.</summary>
internal static class DistrictWarnings
{
    public static IEnumerable<string> Of(Model model)
    {
        if (model is not { Shape: Shape.District, Objective: Objective.Heaviest })
            yield break;
        if (DepotGates.Count(model) is > 0 and int gates && gates < model.MaxParts)
            yield return $"There can be at most {Words.Count(gates, "district")}, since {DepotGates.Clause(model)}.";
        if (!model.Problem.SkipUnreachable && DetachedPieces.Of(model).Sites.Length is > 0 and int sites)
        {
            yield return $"No route joins {Words.Count(sites, model.Noun)} to the rest, and each such piece needs a district of its own; "
                + "--skip-unreachable leaves them out.";
        }
    }
}
