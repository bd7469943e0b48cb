using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Forests;

/// <summary>
/// The walk around each tree of a forest, as doubling its edges gives it. On points and matrices it takes shortcuts past
/// the sites it has seen. On a network, which may have no such edge, it goes back along the tree and pays for that.
/// </summary>
internal sealed class ForestWalk(Model model, RootedForest forest)
{
    private readonly bool shortcuts = model.Instance is not NetworkInstance;
    private readonly int[] parents = forest.Parents;

    /// <summary>What the walk pays from one site to the next new one.</summary>
    public double Step(Weight weight, int site, int next)
    {
        if (shortcuts)
            return weight.Of(site, next);
        double sum = 0;
        for (; site != parents[next]; site = parents[site])
            sum += weight.Of(site, parents[site]);
        return sum + weight.Of(site, next);
    }

    /// <summary>Cuts each tree's walk greedily into the longest stretches that fit the model, by their true weights.</summary>
    public List<Part> Cut() => [.. Stretches().Select(stretch => PartOf(forest.Order[stretch]))];

    /// <summary>The stretches that <see cref="Cut"/> makes parts of, as ranges of the forest's order.</summary>
    public IEnumerable<Range> Stretches()
    {
        int[] order = forest.Order;
        double[] loads = new double[model.Weights.Length];
        for (int start = 0, end; start < order.Length; start = end)
        {
            for (int index = 0; index < loads.Length; index++)
                loads[index] = model.Weights[index].At(order[start]);
            for (end = start + 1; end < order.Length && parents[order[end]] >= 0; end++)
            {
                for (int index = 0; index < loads.Length; index++)
                    loads[index] += Step(model.Weights[index], order[end - 1], order[end]) + model.Weights[index].At(order[end]);
                if (!model.Fits(loads))
                    break;
            }
            yield return start..end;
        }
    }

    /// <summary>The path along a stretch of one tree's walk; or, where the shape is a tree, that path's distinct edges.</summary>
    public Part PartOf(int[] stretch)
    {
        if (shortcuts)
            return Part.Through(stretch);
        List<Edge> edges = [];
        HashSet<int>? taken = model.Shape == Shape.Tree ? [] : null;
        for (int index = 1; index < stretch.Length; index++)
        {
            int next = stretch[index];
            for (int site = stretch[index - 1]; site != parents[next]; site = parents[site])
            {
                if (taken?.Add(site) != false)
                    edges.Add(new Edge(site, parents[site]));
            }
            taken?.Add(next);
            edges.Add(new Edge(parents[next], next));
        }
        return new Part(stretch, [.. edges]);
    }
}
