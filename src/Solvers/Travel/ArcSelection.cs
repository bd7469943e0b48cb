using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>Chooses among parallel arcs for a search, which sees one edge between two nodes.</summary>
internal static class ArcSelection
{
    /// <summary>The model with, of each set of parallel arcs, the one that takes the least share of all the bounds together.</summary>
    public static Model ByShares(Model model) => !model.ChoosesArcs ? model : model.Derive(typeof(ArcSelection), () =>
    {
        var terms = WeightedSum.Of(model).Terms;
        return model.On(((NetworkInstance)model.Instance).Choosing(choices => choices
            .OrderBy(choice => !model.Fits([.. model.Weights.Select(weight => weight.IsOnEdges ? weight.Factor * choice.Weights[weight.Column] : 0)]))
            .ThenBy(choice => terms.Sum(term => term.Factor * choice.Weights[term.Column])).First().Weights));
    });
}
