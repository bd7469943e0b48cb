using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// Counts Path_Min_k's pieces for one k after another. Deleting the next edge takes one stretch out of one walk, so the
/// greedy cut is redone only from there until it falls in with the old cuts again. Every piece is added up from its own
/// start, so a count does not depend on the k that the counter began at.
/// </summary>
internal sealed class PathMinKCounter
{
    private readonly ForestWalk walk;
    private readonly RootedForest forest;
    private readonly Weight weight;

    /// <summary>By site: its position in the forest's order. The other arrays are by position.</summary>
    private readonly int[] positions;

    private readonly int[] subtreeEnds, next, previous;

    /// <summary>What the walk pays to get here from the previous position.</summary>
    private readonly double[] steps;

    private readonly bool[] startsPiece;

    public PathMinKCounter(Model model, Weight weight, RootedForest forest)
    {
        this.weight = weight;
        this.forest = forest;
        walk = new ForestWalk(model, forest);
        int[] order = forest.Order;
        int n = order.Length;
        positions = new int[n];
        subtreeEnds = new int[n];
        next = new int[n];
        previous = new int[n];
        steps = new double[n];
        startsPiece = new bool[n];
        for (int at = 0; at < n; at++)
            positions[order[at]] = at;
        for (int at = n - 1; at >= 0; at--)
        {
            int parent = forest.Parents[order[at]];
            subtreeEnds[at] = Math.Max(subtreeEnds[at], at + 1);
            next[at] = at + 1 < n && previous[at + 1] == at ? at + 1 : -1;
            previous[at] = parent < 0 ? -1 : at - 1;
            if (parent < 0)
            {
                Recut(at, at);
                continue;
            }
            steps[at] = walk.Step(weight, order[at - 1], order[at]);
            subtreeEnds[positions[parent]] = Math.Max(subtreeEnds[positions[parent]], subtreeEnds[at]);
        }
    }

    public int Count { get; private set; }

    public void Delete(Edge edge)
    {
        int first = positions[forest.ChildOf(edge)], last = first, before = previous[first];
        while (next[last] >= 0 && next[last] < subtreeEnds[first])
            last = next[last];
        int after = next[last];
        next[before] = after;
        previous[first] = -1;
        next[last] = -1;
        Recut(first, first);
        if (after < 0)
            return;

        previous[after] = before;
        steps[after] = walk.Step(weight, forest.Order[before], forest.Order[after]);
        while (!startsPiece[before])
            before = previous[before];
        Recut(before, after);
    }

    /// <summary>Starts a piece at one position and cuts on, until an old start at or past <paramref name="changed"/> is one again.</summary>
    private void Recut(int start, int changed)
    {
        double load = 0, limit = weight.Limit;
        Count += startsPiece[start] ? 0 : 1;
        startsPiece[start] = true;
        for (int at = next[start]; at >= 0; at = next[at])
        {
            load += steps[at];
            bool starts = load > limit;
            if (starts)
                load = 0;
            if (starts != startsPiece[at])
            {
                startsPiece[at] = starts;
                Count += starts ? 1 : -1;
            }
            else if (starts && at >= changed)
            {
                return;
            }
        }
    }
}
