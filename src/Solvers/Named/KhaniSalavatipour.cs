using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// After Khani and Salavatipour (2014). Delete the spanning forest's edges above t; pair the light components, attach them to heavy
/// ones or leave them alone, as a matching finds cheapest; and split the rest into trees of at most 2b. With t = B/4 and b = B/2 the
/// trees are within B and at most 2.5 times the fewest. With t = B/2 and b = 3B/2 they are within 3B and no more than the fewest
/// within B, so bisecting on B gives K trees with ratio 3. Neither needs the triangle inequality. docs/proofs.md has the proofs.
/// </summary>
internal sealed class KhaniSalavatipour : NamedAlgorithm
{
    public const double CountRatio = 2.5;

    private const double HeaviestRatio = 3;

    public override string Name => "khani-salavatipour";

    public override Features Supports => LightestHeaviestTree | Features.MinimiseCount;

    public override string? Needs(Model model) => model.Objective == Objective.Heaviest ? UnlessPartsAlone(model)
        : model.Problem.Parts is null ? UnlessOneBoundOnEdges(model)
        : "takes a number of parts only to minimise the heaviest";

    public override double EstimatedSeconds(Model model) =>
        (model.Objective == Objective.Heaviest ? Bisection.UsualTrials : 2) * SecondsForLinks(model);

    public override Built? Build(Model model, int threads, CancellationToken stop)
    {
        if (model.Objective == Objective.Heaviest)
            return Bisect(model, threads, stop).Solve();
        var weight = model.Bounded.Single();

        // The proof for the count also pairs across a third component, unless a direct edge is never longer than that.
        bool needsDetours = model.Instance is NetworkInstance || !TriangleInequality.AllowsShortcuts(weight);
        var (parts, hadEveryPair) = Cover(model, weight, new Scale(weight.Limit, weight.Limit / 4, weight.Limit / 2, needsDetours), threads, stop);
        return new Built(parts, hadEveryPair ? CountRatio : null);
    }

    public override Outcome Run(Step step, StepContext context) => context.Model.Objective == Objective.Heaviest
        ? InSteps(Bisect(context.Model, context.Threads, context.Stop), step, context)
        : base.Run(step, context);

    private static Bisection Bisect(Model model, int threads, CancellationToken stop) =>
        new(model, HeaviestRatio, bound => Try(model, bound, threads, stop), threads, stop);

    private static Attempt? Try(Model model, double bound, int threads, CancellationToken stop)
    {
        var (parts, _) = Cover(model, model.Main, new Scale(bound, bound / 2, 1.5 * bound, Detours: false), threads, stop);
        return parts.Count <= model.MaxParts ? Attempt.Of(model, parts) : null;
    }

    private static (List<Part> Parts, bool HadEveryPair) Cover(Model model, Weight weight, Scale scale, int threads, CancellationToken stop)
    {
        var (bound, t, b, detours) = scale;

        // 1. Delete the edges above t. A component is light if it weighs at most b - t. No optimal tree has an edge above B.
        var spanning = MinimumForest.Of(weight, threads);
        var kept = spanning.Edges.AsSpan(0, spanning.CountWithin(t));
        var light = new LightComponents(weight, RootedForest.Of(model.NodeCount, kept), b - t);
        var links = light.Links(model, bound, threads, stop);

        // 2. A light component costs b alone, or its weight and its link if it is attached to a heavy one.
        double[] costs = [.. Enumerable.Repeat(b, light.Count)];
        var attachments = new Edge?[light.Count];
        foreach (var link in links.Where(link => light.Numbers[link.To] == light.Heavy))
        {
            int component = light.Numbers[link.From];
            if (light.Weights[component] + weight.Of(link.From, link.To) is var cost && cost < b)
                (costs[component], attachments[component]) = (cost, link);
        }

        // 3. A pair costs b, so pairing a component saves its cost less b/2. Match to save the most.
        var pairs = new LightPairs(weight, light);
        var lightLinks = links.Where(link => light.Numbers[link.To] != light.Heavy);
        pairs.AddLinked(lightLinks, 2 * b, stop);
        bool hadEveryPair = !detours || pairs.AddDetours(lightLinks, t, stop);
        int[] mates = VertexWeightedMatching.Of(pairs.Graph, Array.ConvertAll(costs, cost => cost - b / 2), stop);

        // 4. Attach the unpaired components that can be, and split. Every other light component comes out whole.
        Edge[] enlarged = [.. kept, .. attachments.Where((_, component) => mates[component] < 0).OfType<Edge>()];
        var trees = new TreeSplit(weight, RootedForest.Of(model.NodeCount, enlarged)).Parts(_ => 2 * b);

        // 5. Join each pair.
        var waiting = new Part?[light.Count];
        List<Part> parts = [];
        foreach (var tree in trees)
        {
            stop.ThrowIfCancellationRequested();
            int component = light.Numbers[tree.Sites[0]];
            if (component == light.Heavy || mates[component] < 0)
                parts.Add(tree);
            else if (waiting[mates[component]] is not { } mate)
                waiting[component] = tree;
            else
                parts.Add(new Part(mate.Sites.AddRange(tree.Sites), [.. mate.Edges, .. pairs.Joining(component, mates[component]), .. tree.Edges]));
        }
        return (parts, hadEveryPair);
    }

    /// <param name="Bound">B, the most that an optimal tree weighs.</param>
    /// <param name="Longest">t, the longest edge within a component.</param>
    /// <param name="Half">b, half of what a tree of the cover may weigh.</param>
    /// <param name="Detours">Whether two light components may pair across a third.</param>
    private readonly record struct Scale(double Bound, double Longest, double Half, bool Detours);
}
