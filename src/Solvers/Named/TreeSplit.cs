using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// Splits a tree T whose edges weigh at most beta into at most max(floor(w(T) / beta), 1) subtrees of at most 2 beta, which share
/// no edge but may share sites (Khani and Salavatipour). From the leaves up, it cuts off a branch, or a bundle of sibling
/// branches, as soon as that weighs beta; it stops when what is left of the tree is within 2 beta.
/// </summary>
internal sealed class TreeSplit
{
    private readonly FlatForest forest;

    /// <summary>By position: the edge up to the parent; infinite for a root.</summary>
    private readonly double[] lengths;

    public TreeSplit(Weight weight, int threads)
    {
        forest = FlatForest.Of(RootedForest.Of(weight.Instance.NodeCount, MinimumForest.Of(weight, threads).Edges));
        lengths = [.. forest.Parents.Select(
            (parent, at) => parent < 0 ? double.PositiveInfinity : weight.Of(forest.Sites[at], forest.Sites[parent]))];
    }

    /// <summary>The number of <see cref="Parts"/>, without making them.</summary>
    public int Count(double longest, double limit) => Split(longest, limit).Count;

    /// <summary>The subtrees of the minimum spanning forest without its edges above <paramref name="longest"/>.</summary>
    /// <param name="limit">2 beta; at least twice the longest edge.</param>
    public List<Part> Parts(double longest, double limit)
    {
        var (count, owners) = Split(longest, limit);
        return forest.Trees(owners, count);
    }

    /// <summary>The number of subtrees, and the one that owns each site: that of its edge up.</summary>
    private (int Count, int[] Owners) Split(double longest, double limit)
    {
        const int none = -1;
        var (size, parents) = (lengths.Length, forest.Parents);
        List<(int Top, double Weight)> cuts = [];

        // By position: the weight still hanging there, as a list of children; and the cut that took it with its edge up.
        double[] hanging = new double[size];
        int[] firstChild = new int[size], sibling = new int[size], cutBy = new int[size];
        Array.Fill(firstChild, none);
        Array.Fill(cutBy, none);
        for (int at = size - 1; at >= 0; at--)
        {
            if (lengths[at] > longest)
                continue;
            int parent = parents[at];
            double branch = hanging[at] + lengths[at];
            if (branch >= limit / 2)
            {
                cutBy[at] = cuts.Count;
                cuts.Add((parent, branch));
                continue;
            }
            sibling[at] = firstChild[parent];
            firstChild[parent] = at;
            hanging[parent] += branch;
            if (hanging[parent] < limit / 2)
                continue;
            for (int child = at; child != none; child = sibling[child])
                cutBy[child] = cuts.Count;
            cuts.Add((parent, hanging[parent]));
            hanging[parent] = 0;
            firstChild[parent] = none;
        }

        // Taking back each tree's last cuts is the same as stopping in time, and needs no subtraction from a large total.
        int[] owners = new int[size], pieces = new int[cuts.Count];
        int count = 0;
        for (int at = 0; at < size; at++)
            owners[at] = lengths[at] > longest ? at : owners[parents[at]];
        for (int cut = cuts.Count - 1; cut >= 0; cut--)
            pieces[cut] = (hanging[owners[cuts[cut].Top]] += cuts[cut].Weight) <= limit ? none : count++;
        for (int at = 0; at < size; at++)
        {
            int piece = cutBy[at] == none ? none : pieces[cutBy[at]];
            owners[at] = lengths[at] > longest ? count++ : piece != none ? piece : owners[parents[at]];
        }
        return (count, owners);
    }
}
