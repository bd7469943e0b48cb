using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// After Nagamochi and Okada (2007): K trees from one depot with the heaviest light, where the network is itself a tree. Bisect on B.
/// A tree within B can spend s(v) = B - d(depot, v) below v, so from the leaves up, cut off v's branches as soon as they weigh more,
/// and add the path to the depot. The ratio is 2 + eps, with eps below the verifier's tolerance. docs/proofs.md has the proof.
/// </summary>
internal sealed class TreeRooted : NamedAlgorithm
{
    private const double Ratio = 2;

    public override string Name => "tree-rooted";

    public override Features Supports => LightestHeaviestTree | Features.Depot;

    public override string? Needs(Model model) =>
        model.HasDepot ? UnlessPartsAlone(model) ?? TreeNetwork.Objection(model) : "needs a depot and a number of parts";

    public override double EstimatedSeconds(Model model) => Bisection.UsualTrials * 2e-7 * model.NodeCount;

    public override Built? Build(Model model, int threads, CancellationToken stop) => Bisect(model, threads, stop).Solve();

    public override Outcome Run(Step step, StepContext context) => InSteps(Bisect(context.Model, context.Threads, context.Stop), step, context);

    private static Bisection Bisect(Model model, int threads, CancellationToken stop) =>
        new(model, Ratio, bound => Try(model, bound, stop), threads, stop);

    private static Attempt? Try(Model model, double bound, CancellationToken stop)
    {
        // 1. Reject B if some site is further than that from the depot.
        var network = TreeNetwork.Of(model);
        var (order, parents) = network.Forest;
        double[] depths = new double[order.Length];
        foreach (int node in order.AsSpan(1))
            depths[node] = parents[node] < 0 ? double.PositiveInfinity : depths[parents[node]] + network.Lengths[node];
        if (depths.Max() > bound)
            return null;

        // 2. Gather each node's branches into a group, and cut it off when it weighs more than s(v).
        List<Group> cuts = [];
        var open = new Group?[order.Length];
        var joined = new Group[order.Length];
        foreach (int node in network.BottomUp())
        {
            int parent = parents[node];
            var group = joined[node] = open[parent] ??= new Group(parent);
            group.Weight += (open[node]?.Weight ?? 0) + network.Lengths[node];
            if (depths[parent] + group.Weight <= bound)
                continue;
            cuts.Add(group);
            open[parent] = null;
        }

        // 3. What is left at the depot is the last tree. Reject B on more than K.
        if (open[order[0]] is { } remainder)
            cuts.Add(remainder);
        return cuts.Count > model.MaxParts
            ? null
            : new Attempt(cuts.Max(group => depths[group.Top] + group.Weight), () => Trees(network, cuts, joined, stop));
    }

    /// <param name="joined">By site: the group of its edge up. If that was not cut off, the site goes where its parent does.</param>
    private static List<Part> Trees(TreeNetwork network, List<Group> cuts, Group[] joined, CancellationToken stop)
    {
        var (order, parents) = network.Forest;
        var numbers = cuts.Index().ToDictionary(cut => cut.Item, cut => cut.Index);
        int[] owners = new int[order.Length];
        foreach (int site in order.AsSpan(1))
            owners[site] = numbers.GetValueOrDefault(joined[site], owners[parents[site]]);

        List<Part> parts = [];
        foreach (var sites in order.Skip(1).GroupBy(site => owners[site]))
        {
            stop.ThrowIfCancellationRequested();
            Stack<int> way = [];
            for (int node = cuts[sites.Key].Top; parents[node] >= 0; node = parents[node])
                way.Push(node);
            parts.Add(new Part(sites.ToArray(), [.. way.Concat(sites).Select(node => new Edge(parents[node], node))], order[0]));
        }
        return parts;
    }

    /// <summary>Some branches that hang from one node, with their top edges.</summary>
    private sealed class Group(int top)
    {
        public int Top { get; } = top;

        public double Weight { get; set; }
    }
}
