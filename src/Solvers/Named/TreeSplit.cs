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

    /// <summary>Splits the minimum spanning forest.</summary>
    public TreeSplit(Weight weight, int threads)
        : this(weight, RootedForest.Of(weight.Instance.NodeCount, MinimumForest.Of(weight, threads).Edges))
    {
    }

    public TreeSplit(Weight weight, RootedForest rooted)
    {
        forest = FlatForest.Of(rooted);
        lengths = [.. forest.Parents.Select(
            (parent, at) => parent < 0 ? double.PositiveInfinity : weight.Of(forest.Sites[at], forest.Sites[parent]))];
    }

    /// <summary>The limit that splits a tree into no more than so many subtrees. It is a shade higher, so that rounding adds none.</summary>
    public static double LimitFor(double treeWeight, int count) => 2 * treeWeight / (count + 1.0) * (1 + 1e-10);

    /// <summary>The number of <see cref="Parts(double, double)"/>, without making them.</summary>
    public int Count(double longest, double limit) => Split(longest, _ => limit).Count;

    /// <summary>The subtrees of the forest without its edges above <paramref name="longest"/>.</summary>
    /// <param name="limit">2 beta; at least twice the longest edge.</param>
    public List<Part> Parts(double longest, double limit) => Trees(Split(longest, _ => limit));

    /// <summary>
    /// The subtrees of the whole forest: fewer than w(T) / beta for each tree T that is over its limit. Edges may be of any length,
    /// since a branch that is cut off alone does without its top edge.
    /// </summary>
    /// <param name="limitOf">2 beta for the tree with a given root.</param>
    public List<Part> Parts(Func<int, double> limitOf)
    {
        double[] limits = new double[lengths.Length];
        for (int at = 0; at < limits.Length; at++)
            limits[at] = forest.Parents[at] < 0 ? limitOf(forest.Sites[at]) : limits[forest.Parents[at]];
        return Trees(Split(double.MaxValue, at => limits[at]));
    }

    /// <summary>
    /// Cuts for as long as it can. Each piece weighs at least beta with its top edges, and each tree's remainder, whose first site is
    /// the root, weighs less.
    /// </summary>
    public (List<Part> Pieces, List<Part> Remainders) PiecesAndRemainders(double limit)
    {
        var trees = Trees(Split(double.MaxValue, _ => limit, stopsInTime: false));
        int pieces = trees.Count - forest.Parents.AsSpan().Count(-1);
        return (trees[..pieces], trees[pieces..]);
    }

    private List<Part> Trees((int Count, int[] Owners) split) => forest.Trees(split.Owners, split.Count);

    /// <summary>The number of subtrees, and the one that owns each site: that of its edge up. Those with a root come last.</summary>
    /// <param name="limitAt">By position; the same throughout a tree.</param>
    private (int Count, int[] Owners) Split(double longest, Func<int, double> limitAt, bool stopsInTime = true)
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
            double branch = hanging[at] + lengths[at], beta = limitAt(at) / 2;
            if (branch >= beta)
            {
                cutBy[at] = cuts.Count;
                cuts.Add((parent, branch));
                continue;
            }
            sibling[at] = firstChild[parent];
            firstChild[parent] = at;
            hanging[parent] += branch;
            if (hanging[parent] < beta)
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
        {
            int root = owners[cuts[cut].Top];
            pieces[cut] = stopsInTime && (hanging[root] += cuts[cut].Weight) <= limitAt(root) ? none : count++;
        }
        for (int at = 0; at < size; at++)
        {
            int piece = cutBy[at] == none ? none : pieces[cutBy[at]];
            owners[at] = lengths[at] > longest ? count++ : piece != none ? piece : owners[parents[at]];
        }
        return (count, owners);
    }
}
