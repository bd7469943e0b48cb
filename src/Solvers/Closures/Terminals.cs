using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using static Coppice.Solvers.Closures.ClosureParameters;

namespace Coppice.Solvers.Closures;

/// <summary>The nodes of a network that a smaller model keeps: the sites, the depots, and perhaps some junctions, which it takes for sites.</summary>
internal sealed class Terminals(Model asked, IEnumerable<int> junctions)
{
    /// <summary>In rising order. The smaller model numbers them from zero.</summary>
    public int[] Nodes { get; } = [.. asked.Sites.Concat(asked.Depots).Concat(junctions).Order()];

    public TextColumn Ids => field ??= TextColumn.Of(Nodes.Select(node => asked.Instance.Ids[node]));

    /// <summary>The sites and depots alone. They are kept with the model, since every step asks for them.</summary>
    public static Terminals Of(Model model) => model.Derive(typeof(Terminals), () => new Terminals(model, []));

    /// <summary>
    /// Junctions at which a light tree over all the sites forks. A search that takes them for sites sees what trees save there. Only one
    /// that is close to a site, and in reach, is worth the duty of covering it.
    /// </summary>
    public static IEnumerable<int> SteinerPoints(Model model)
    {
        var weight = model.Deciding[0];
        var graph = ((NetworkInstance)model.Instance).Graph;
        var forest = new TerminalForest(graph, graph.Weights[weight.Column], [.. model.Sites, .. model.Depots]);
        double part = Math.Min(
            Math.Min(weight.Bound, model.Fleet?[^1] ?? weight.Bound) / weight.Factor,
            model.LimitsParts ? forest.Forest.Lengths.Sum() / model.MaxParts : double.PositiveInfinity);
        var reach = Reachability.Of(model);
        return forest.SteinerPoints().Where(node => forest.Distance(node) <= SteinerShare * part
            && model.Weights.Index().All(each => reach.Alone(each.Index, node) <= each.Item.Limit));
    }

    public int NumberOf(int node) => Array.BinarySearch(Nodes, node);

    /// <summary>The same problem on an instance whose nodes are the terminals.</summary>
    public Model On(Instance instance) => asked with
    {
        Instance = instance,
        Weights = Array.ConvertAll(asked.Weights, weight => weight with
        {
            Instance = instance,
            AtSites = weight.AtSites is { } amounts ? Array.ConvertAll(Nodes, node => amounts[node]) : null,
        }),
        Roles = new NodeRoles(Nodes.Length, Array.ConvertAll(asked.Depots, NumberOf), []),
        Problem = asked.Problem with { Visit = [], Required = null, SkipUnreachable = false },
        Skipped = [],
        ChoosesArcs = false,
        OverstatesTravel = false,
    };
}
