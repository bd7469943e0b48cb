using Coppice.Solvers.Forests;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// After Guttmann-Beck and Hassin (1997): K disjoint trees of q = n/K sites each, with the heaviest light. Delete the spanning tree's
/// edges that have a multiple of q sites on each side, and cut a cycle round each component into runs of q. Where the triangle
/// inequality holds, the ratio is 2K - 1 against the best equal partition. Unequal parts may be far lighter, so that is a guarantee
/// only where the problem itself holds a part to q sites. docs/proofs.md has the proof.
/// </summary>
internal sealed class GuttmannBeck : NamedAlgorithm
{
    /// <summary>Up to this many points, weighing every pair is quicker than building a k-d tree.</summary>
    private const int MostSpannedDensely = 64;

    public override string Name => "guttmann-beck";

    public override Features Supports => LightestHeaviestTree;

    public override string? Needs(Model model) =>
        model.Problem.Parts is not { } count ? "needs a number of parts"
        : model.Bounded.Any(weight => !weight.CountsSites) ? "takes no bound but on sites"
        : model.Instance is NetworkInstance ? "needs an edge between every two sites, which a network does not have"
        : model.SiteCount % count != 0 ? $"makes equal parts, and {Words.Count(model.SiteCount, "site")} do not divide by {count:N0}"
        : null;

    public override double EstimatedSeconds(Model model) => 2 * SecondsForLinks(model);

    public override Built? Build(Model model, int threads, CancellationToken stop)
    {
        int count = model.Problem.Parts!.Value, size = model.SiteCount / count;
        double mostSites = Math.Floor(Math.Min(model.SiteCap?.Limit ?? model.SiteCount, model.SiteCount));
        if (mostSites < size)
            return null;

        // 1. Delete each edge of the spanning tree that has a multiple of q sites below it.
        var spanning = RootedForest.Of(model.NodeCount, MinimumForest.Of(model.Main, threads).Edges);
        int[] below = new int[model.NodeCount];
        List<Edge> deleted = [];
        foreach (int site in spanning.Order.Reverse())
        {
            int parent = spanning.Parents[site];
            bool divides = ++below[site] % size == 0;
            if (parent < 0 && !divides)
                return null;
            if (parent >= 0 && divides)
                deleted.Add(new Edge(parent, site));
            else if (parent >= 0)
                below[parent] += below[site];
        }

        // 2. A walk round each component, with shortcuts, is a cycle. 3. Cut it into runs, and span each.
        var (order, _) = spanning.Without([.. deleted]);
        List<Part> parts = [];
        for (int start = 0; start < order.Length; start += below[order[start]])
        {
            int[] cycle = order[start..(start + below[order[start]])];
            int offset = BestOffset(model.Main, cycle, size);
            foreach (int[] run in cycle[offset..].Concat(cycle[..offset]).Chunk(size))
            {
                stop.ThrowIfCancellationRequested();
                if (Span(model.Main, run, threads, stop) is not { } tree)
                    return null;
                parts.Add(tree);
            }
        }

        double? ratio = TriangleInequality.AllowsShortcuts(model.Main) ? 2.0 * count - 1 : null;
        return mostSites == size ? new Built(parts, ratio) : new Built(parts, null) { Warning = StricterQuestion(size, ratio) };
    }

    /// <summary>Where to start the runs of a cycle so that the longest is shortest.</summary>
    private static int BestOffset(Weight weight, int[] cycle, int size)
    {
        // A missing edge counts for more than all the others together.
        double[] steps = [.. cycle.Select((site, at) => weight.Of(site, cycle[(at + 1) % cycle.Length]))];
        double missing = 2 * steps.Where(double.IsFinite).Sum() + 1;
        double[] along = new double[cycle.Length + size];
        for (int at = 1; at < along.Length; at++)
            along[at] = along[at - 1] + Math.Min(steps[(at - 1) % cycle.Length], missing);
        return Enumerable.Range(0, size).MinBy(offset =>
            Enumerable.Range(0, cycle.Length / size).Max(run => along[offset + (run + 1) * size - 1] - along[offset + run * size]));
    }

    /// <summary>The minimum spanning tree of these sites alone; null if missing edges keep them apart.</summary>
    private static Part? Span(Weight weight, int[] sites, int threads, CancellationToken stop)
    {
        var edges = weight.Instance is PointInstance { Space: var space } && sites.Length > MostSpannedDensely
            ? PointSearch.For(space).Span(new KdTree(space, threads, sites), threads)
            : Prim.Span(sites.Length, Row).Edges;
        return edges.Length < sites.Length - 1 ? null : new Part(sites, Array.ConvertAll(edges, edge => new Edge(sites[edge.From], sites[edge.To])));

        ReadOnlySpan<double> Row(int from)
        {
            stop.ThrowIfCancellationRequested();
            return Array.ConvertAll(sites, site => weight.Of(sites[from], site));
        }
    }

    private static string StricterQuestion(int size, double? ratio) =>
        $"guttmann-beck gives every part {Words.Count(size, "site")}, and unequal parts may be far lighter, so there is no guarantee. "
        + (ratio is { } proved ? $"Its ratio of {Words.Number(proved)} is against the best equal partition only. " : "")
        + $"To ask for equal parts, add --bound sites={size}.";
}
