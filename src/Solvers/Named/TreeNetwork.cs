using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>A network with no cycle, rooted at the depot if there is one.</summary>
/// <param name="Lengths">By node: its edge up; zero for a root.</param>
internal sealed record TreeNetwork(RootedForest Forest, double[] Lengths)
{
    public static string? Objection(Model model) =>
        model.Instance is NetworkInstance { Graph.EdgeCount: var edges } && edges < model.NodeCount
        && MinimumForest.Of(model.Main, threads: 1).Edges.Length == edges ? null : "needs a network with no cycle";

    public static TreeNetwork Of(Model model) => model.Derive(typeof(TreeNetwork), () =>
    {
        var forest = RootedForest.Of(model.NodeCount, MinimumForest.Of(model.Main, threads: 1).Edges, model.Depots.FirstOrDefault());
        return new TreeNetwork(forest, [.. forest.Parents.Select((parent, node) => parent < 0 ? 0 : model.Main.Of(parent, node))]);
    });

    /// <summary>The nodes that have a parent, each after all those below it.</summary>
    public IEnumerable<int> BottomUp() => Forest.Order.Reverse().Where(node => Forest.Parents[node] >= 0);
}
