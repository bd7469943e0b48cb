using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// K trees with the heaviest light, where the network has no cycle and there is no depot. The ratio, 2 - 2/(K + 1), is that of Averbakh
/// and Berman and of Nagamochi and Okada (2004), but the method is not theirs. Bisect on B. A component of weight W needs W/B trees, rounded
/// up; delete the edges that make those numbers add up to the least, and split each component into its own. docs/proofs.md has the proof.
/// </summary>
internal sealed class TreeUnrooted : NamedAlgorithm
{
    public override string Name => "tree-unrooted";

    public override Features Supports => LightestHeaviestTree;

    public override string? Needs(Model model) => UnlessPartsAlone(model) ?? TreeNetwork.Objection(model);

    public override double EstimatedSeconds(Model model) => Bisection.UsualTrials * 5e-7 * model.NodeCount;

    public override Built? Build(Model model, int threads, CancellationToken stop) => Bisect(model, threads, stop).Solve();

    public override Outcome Run(Step step, StepContext context) => InSteps(Bisect(context.Model, context.Threads, context.Stop), step, context);

    private static Bisection Bisect(Model model, int threads, CancellationToken stop) =>
        new(model, 2 - 2 / (model.Problem.Parts!.Value + 1.0), bound => Try(model, bound), threads, stop);

    private static Attempt? Try(Model model, double bound)
    {
        // 1. Below each node, its component fills some trees of B and has begun one more. Keep the edge up only if it fits in that one.
        var network = TreeNetwork.Of(model);
        int[] filled = new int[model.NodeCount];
        double[] begun = new double[model.NodeCount], weights = new double[model.NodeCount];
        List<Edge> deleted = [];
        foreach (int node in network.BottomUp())
        {
            int parent = network.Forest.Parents[node];
            double length = network.Lengths[node];
            if (begun[node] + length > bound)
            {
                deleted.Add(new Edge(parent, node));
                continue;
            }
            weights[parent] += weights[node] + length;
            filled[parent] += filled[node];
            begun[parent] += begun[node] + length;
            if (begun[parent] <= bound)
                continue;
            begun[parent] -= bound;
            filled[parent]++;
        }

        // 2. Reject B if the components need more than K trees.
        var components = network.Forest.Without([.. deleted]);
        if (components.Order.Where(node => components.Parents[node] < 0).Sum(top => filled[top] + 1) > model.Problem.Parts)
            return null;

        // 3. Split each component into the trees that it needs.
        return Attempt.Of(model, new TreeSplit(model.Main, components).Parts(top => TreeSplit.LimitFor(weights[top], filled[top] + 1)));
    }
}
