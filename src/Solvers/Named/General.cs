using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// Section 4 of Gorain, Mandal and Mukhopadhyaya (2017), for trees under any weights. Delete the minimum spanning forest's edges
/// above half the bound, and split each tree that is left into subtrees. It takes no shortcut, so its ratio is 3 on every input.
/// </summary>
internal sealed class General : NamedAlgorithm
{
    public override string Name => "general";

    public override Features Supports => FewestTreesOrPaths & ~Features.Paths;

    public override string? Needs(Model model) => UnlessOneBoundOnEdges(model);

    public override Built Build(Model model, int threads, CancellationToken stop)
    {
        var weight = model.Bounded.Single();
        var split = new TreeSplit(weight, threads);
        stop.ThrowIfCancellationRequested();
        return new Built(split.Parts(weight.Limit / 2, weight.Limit), 3);
    }
}
