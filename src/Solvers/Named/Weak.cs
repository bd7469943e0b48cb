using Coppice.Solvers.Graphs.KMst;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Named;

/// <summary>
/// Algorithms 2 and 3 of Gorain, Mandal and Mukhopadhyaya (2017), for l bounds of which one is enough. Each round finds, for
/// each weight, a light tree on one l-th of the sites left; walks round the lightest; and cuts that walk by its weight.
/// A round gives at most 8 times the optimum for paths and 12 times for trees, on a network or where the triangle inequality
/// holds, and there are O(l log n) rounds.
/// </summary>
internal sealed class Weak : NamedAlgorithm
{
    public const string TreeKind = "k-mst";

    /// <summary>Below this many sites left, sending a step away costs more than running it.</summary>
    private const int FanOutFrom = 250;

    public override string Name => "weak";

    public override Features Supports => FewestTreesOrPaths | Features.AnyBound;

    public override string? Needs(Model model) =>
        model.Any || model.Bounded.Count() <= 1 ? DenseClosure.Objection(model) : "holds one of the bounds, and so needs --any";

    public override double EstimatedSeconds(Model model) => DenseClosure.EstimatedSeconds(model);

    public override Built Build(Model model, int threads, CancellationToken stop) => Finish(model, Rounds.None(model), stop);

    public override Outcome Run(Step step, StepContext context)
    {
        var model = context.Model;
        var rounds = step.Kind == Step.PlanKind ? Rounds.None(model) : Rounds.Read(context.Shared, model);
        if (step.Kind == TreeKind)
        {
            var (cost, proved, order) = LightTree(model, StepState.Reader(step.State).Value<int>(), rounds.Left, context.Stop);
            return new Outcome.Output(StepState.Writer().Value(cost).Value(proved).Array<int>(order).ToArray());
        }
        if (step.Kind == Step.JoinKind)
        {
            var trees = context.Outputs.Select(output => StepState.Reader(output))
                .Select(output => new Tree(output.Value<double>(), output.Value<bool>(), output.Array<int>()));
            rounds = TakeLightest(model, rounds, [.. trees], context.Stop);
        }

        if (rounds.Left.Length < FanOutFrom)
            return new Outcome.Finished(ResultOf(model, Finish(model, rounds, context.Stop), LowerBound(context)));
        var branches = model.Bounded.Select((_, index) => new Step(TreeKind, StepState.Writer().Value(index).ToArray()));
        return new Outcome.Fork([.. branches], new Step(Step.JoinKind, []), rounds.Write());
    }

    private static Built Finish(Model model, Rounds rounds, CancellationToken stop)
    {
        while (rounds.Left.Length > 0)
            rounds = TakeLightest(
                model, rounds, [.. model.Bounded.Select((_, index) => LightTree(model, index, rounds.Left, stop))], stop);
        bool earned = rounds.Proved && TriangleInequality.AllowsShortcuts(model, DenseClosure.MostSites, stop);
        return new Built(rounds.Parts, earned ? rounds.Count * (model.Shape == Shape.Tree ? 12 : 8) : null);
    }

    /// <summary>
    /// Under shares of one bound, capped at one. For a bound on sites every link is one of the N - 1 that a part may take.
    /// </summary>
    private static Tree LightTree(Model model, int index, int[] left, CancellationToken stop)
    {
        var weight = model.Bounded.ElementAt(index);
        double[][] costs = HopsFor(model, weight).Matrix(
            left, length => Math.Min(1, weight.CountsSites && double.IsFinite(length) ? 1 / (weight.Bound - 1) : length), stop);
        var (tree, proved) = Garg.Find(costs, (left.Length - 1) / model.Bounded.Count() + 1, stop);
        return new Tree(tree!.Weight, proved, Array.ConvertAll(tree.Vertices, vertex => left[vertex]));
    }

    private static Rounds TakeLightest(Model model, Rounds rounds, Tree[] trees, CancellationToken stop)
    {
        var (index, lightest) = trees.Index().MinBy(each => each.Item.Cost);
        var weight = model.Bounded.ElementAt(index);
        var pieces = HopsFor(model, weight).Cut(lightest.Order, model with { Weights = [weight] }, stop);
        bool proved = rounds.Proved && trees.All(tree => tree.Proved);
        return new Rounds(rounds.Count + 1, proved, [.. rounds.Left.Except(lightest.Order)], [.. rounds.Parts, .. pieces]);
    }

    /// <summary>A part answers to one weight only, so on a network it may follow that weight's own shortest routes.</summary>
    private static DenseClosure HopsFor(Model model, Weight weight) =>
        new(model, weight.CountsSites ? model.Main.Of : (a, b) => DenseClosure.Share(weight, a, b));

    /// <param name="Order">Its sites, as a walk round it meets them.</param>
    private sealed record Tree(double Cost, bool Proved, int[] Order);

    /// <summary>
    /// The rounds so far: whether all their trees are proved within Garg's ratio, the sites left, and the parts made.
    /// </summary>
    private sealed record Rounds(int Count, bool Proved, int[] Left, List<Part> Parts)
    {
        public static Rounds None(Model model) => new(0, true, [.. Enumerable.Range(0, model.NodeCount)], []);

        public static Rounds Read(byte[] state, Model model)
        {
            var reader = StepState.Reader(state);
            return new Rounds(reader.Value<int>(), reader.Value<bool>(), reader.Array<int>(), reader.Parts(model));
        }

        public byte[] Write() => StepState.Writer().Value(Count).Value(Proved).Array<int>(Left).Parts(Parts).ToArray();
    }
}
