using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// Easier problems that stand in for a model in proofs. No edge of a relaxation weighs more than it does in any reading of the input
/// that the proof must hold for, so every cover is one of the relaxation too, and no heavier. Lower bounds therefore carry over.
/// </summary>
internal static class Relaxations
{
    /// <summary>Parallel arcs become one that has the least of each weight; and the lighter direction counts, where the larger did.</summary>
    public static Model OfArcs(Model model) => !model.OverstatesTravel && !model.ChoosesArcs ? model : model.Derive(nameof(OfArcs), () =>
        model.On(model.OverstatesTravel ? model.Instance.Reading(Directions.Lighter) : ((NetworkInstance)model.Instance).Choosing(LeastOfEach)) with
        {
            OverstatesTravel = false,
            ChoosesArcs = false,
        });

    /// <summary>The same, and with the lighter direction in a directed problem too, for the bounds that rest on spanning forests.</summary>
    public static Model Undirected(Model model) => model.IsDisjoint ? OfArcs(AsTrees(model))
        : model.Streets is not null ? StreetNodes.Of(model)
        : !model.Problem.Directed ? OfArcs(model) : model.Derive(nameof(Undirected), () =>
    {
        var undirected = model.Instance.IsDirected
            ? model.On(model.Instance.Reading(Directions.Lighter)) with { ChoosesArcs = false }
            : OfArcs(model);
        return undirected with { Problem = model.Problem with { Directed = false } };
    });

    /// <summary>Districts and cables are trees that could as well overlap; and there are no more of them than can reach a depot.</summary>
    private static Model AsTrees(Model model) => model.Derive(nameof(AsTrees), () =>
    {
        var nodes = StreetNodes.Of(model);
        int? parts = model.Objective == Objective.Heaviest && DepotGates.Count(model) is > 0 and int gates && gates < model.MaxParts
            ? gates
            : model.Problem.Parts;
        return nodes with { Problem = nodes.Problem with { Shape = Shape.Tree, NoCrossing = false, Parts = parts } };
    });

    private static double[] LeastOfEach(List<ArcChoice> choices) =>
        [.. choices[0].Weights.Select((_, column) => choices.Min(choice => choice.Weights[column]))];
}
