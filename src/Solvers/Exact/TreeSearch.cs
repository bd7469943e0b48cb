using Coppice.Solvers.Problems;
using static Coppice.Solvers.Exact.NodeSets;

namespace Coppice.Solvers.Exact;

/// <summary>Trees, which may pass through any other site, and districts, which may not: grown from one site, an edge at a time.</summary>
internal sealed class TreeSearch : PartSearch
{
    /// <summary>
    /// By column: the lightest edge from a set to a site, the lightest tree that holds a set, and the cost of finishing from a
    /// set.
    /// </summary>
    private readonly double[][] nearest, least, rest;

    /// <summary>For each site in the tree, the sites whose edge from it has been tried in an earlier branch.</summary>
    private readonly int[] tried;
    /// <summary>The nodes that a part may pass, though they are not its own.</summary>
    private readonly int passable;
    private int own, needed;

    public TreeSearch(Model model, int depot, int[] columns, CancellationToken stop)
        : base(model, depot, columns, stop)
    {
        passable = model.IsDisjoint ? Everything & ~model.Sites.Sum(Of) : Everything;
        nearest = Array.ConvertAll(Costs, Nearest);
        least = Array.ConvertAll(nearest, LightestTrees);
        rest = Array.ConvertAll(Costs, _ => new double[1 << NodeCount]);
        tried = new int[NodeCount];
    }

    private int Everything => (1 << NodeCount) - 1;

    public override double Least(int column, int own) => least[column][own | Of(Depot)];

    protected override void Search(int own)
    {
        this.own = own;
        needed = own | Of(Depot);
        int root = Depot >= 0 ? Depot : First(own);
        for (int column = 0; column < Costs.Length; column++)
            FillRest(rest[column], nearest[column], root);
        Grow(Of(root), new double[Costs.Length]);
    }

    private void Grow(int tree, ReadOnlySpan<double> loads)
    {
        if ((needed & ~tree) == 0)
        {
            Keep(Members(own), WithoutIdleLeaves(), loads[0]);
            return;
        }

        Span<double> after = stackalloc double[loads.Length], promise = stackalloc double[NodeCount * NodeCount / 4];
        Span<Edge> choices = stackalloc Edge[promise.Length];
        int count = 0;
        for (int inside = tree; inside != 0; inside &= inside - 1)
        {
            int from = First(inside);
            for (int outside = (needed | passable) & ~tree & ~tried[from]; outside != 0; outside &= outside - 1)
            {
                int to = First(outside);
                if (Promise(loads, after, from, to, rest, tree | Of(to)) is var estimate && double.IsFinite(estimate))
                    (promise[count], choices[count++]) = (estimate, new Edge(from, to));
            }
        }
        promise[..count].Sort(choices[..count]);

        foreach (var edge in choices[..count])
        {
            foreach (var arc in Between(edge.From, edge.To))
            {
                if (!TryAdd(loads, after, arc, rest, tree | Of(edge.To)))
                    continue;
                Taken.Add(arc);
                Grow(tree | Of(edge.To), after);
                Taken.RemoveAt(Taken.Count - 1);
            }
            tried[edge.From] |= Of(edge.To);
        }
        foreach (var edge in choices[..count])
            tried[edge.From] &= ~Of(edge.To);
    }

    private List<Arc> WithoutIdleLeaves()
    {
        List<Arc> kept = [];
        for (int index = Taken.Count - 1, used = needed; index >= 0; index--)
        {
            if (!Has(used, Taken[index].Edge.To))
                continue;
            used |= Of(Taken[index].Edge.From);
            kept.Insert(0, Taken[index]);
        }
        return kept;
    }

    private void FillRest(double[] costs, double[] near, int root)
    {
        for (int set = Everything; set > 0; set--)
        {
            if (!Has(set, root))
                continue;
            double best = (needed & ~set) == 0 ? 0 : double.PositiveInfinity;
            for (int outside = (needed | passable) & ~set; outside != 0 && best > 0; outside &= outside - 1)
                best = double.MinNative(best, near[set * NodeCount + First(outside)] + costs[set | outside & -outside]);
            costs[set] = best;
        }
    }

    private double[] Nearest(double[] costs)
    {
        double[] near = new double[NodeCount << NodeCount];
        near.AsSpan(0, NodeCount).Fill(double.PositiveInfinity);
        for (int set = 1; set <= Everything; set++)
        {
            for (int site = 0; site < NodeCount; site++)
                near[set * NodeCount + site] =
                    double.MinNative(near[(set & set - 1) * NodeCount + site], costs[First(set) * NodeCount + site]);
        }
        return near;
    }

    private double[] LightestTrees(double[] near)
    {
        double[] trees = new double[1 << NodeCount];
        for (int set = 1; set <= Everything; set++)
        {
            trees[set] = (set & set - 1) == 0 ? 0 : double.PositiveInfinity;
            for (int leaves = set; leaves != 0; leaves &= leaves - 1)
            {
                int others = set & ~(leaves & -leaves);
                trees[set] = double.MinNative(trees[set], trees[others] + near[others * NodeCount + First(leaves)]);
            }
        }
        for (int set = Everything; set > 0; set--)
        {
            for (int outside = passable & ~set; outside != 0; outside &= outside - 1)
                trees[set] = double.MinNative(trees[set], trees[set | outside & -outside]);
        }
        return trees;
    }
}
