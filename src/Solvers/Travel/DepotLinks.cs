using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// The links to and from the depots, which are long and asked for often. Each depot gets a tree of shortest paths, and if the model is
/// directed one for the way back. Where the depots are too many for that, one forest on a network holds each node's link to its nearest.
/// The trees are kept with the model, for all its closures.
/// </summary>
internal sealed class DepotLinks
{
    /// <summary>How many nodes and edges all the trees' searches may go through, which also bounds their memory.</summary>
    private const long Budget = 60_000_000;

    /// <summary>With more depots than this each serves few sites, whose links are short, so the trees get only a sixth of the budget.</summary>
    private const int FewDepots = 16, ShareForMany = 6;

    private readonly Model model;
    private readonly WeightedSum blend;

    /// <summary>By a depot's position: its tree, once it has been asked for. Or else only the forest.</summary>
    private readonly ShortestPathTree?[] outward, inward;

    public DepotLinks(Model model, WeightedSum blend)
    {
        this.model = model;
        this.blend = blend;
        long work = model.Instance is NetworkInstance network
            ? model.NodeCount + network.Graph.Ends.Length
            : (long)model.NodeCount * model.NodeCount / 20;
        int depots = model.Depots.Length;
        HasEveryDepot = depots == 1 || depots * work <= (depots <= FewDepots ? Budget : Budget / ShareForMany);
        outward = new ShortestPathTree[HasEveryDepot ? depots : 1];
        inward = model.Instance.IsDirected ? new ShortestPathTree[outward.Length] : outward;
    }

    public bool HasEveryDepot { get; }

    /// <summary>The paths from all the depots together, where they have no tree each.</summary>
    public ShortestPathTree Forest => outward[0] ??= Grow(model.Depots, isInward: false);

    /// <summary>The tree that holds the link from a to b, and the end that is not its root; no tree unless one end is such a depot.</summary>
    public (ShortestPathTree? Tree, int Far) Find(int a, int b)
    {
        if (!HasEveryDepot)
            return model.Instance is NetworkInstance ? InForest(a, b) : (null, b);
        if (model.Roles.DepotIndex(a) is >= 0 and int from)
            return (outward[from] ??= Grow([a], isInward: false), b);
        if (model.Roles.DepotIndex(b) is >= 0 and int to)
            return (inward[to] ??= Grow([b], model.Instance.IsDirected), a);
        return (null, b);
    }

    private (ShortestPathTree? Tree, int Far) InForest(int a, int b) =>
        model.Roles.IsDepot(a) && Forest.RootOf(b) == a ? (Forest, b)
        : model.Roles.IsDepot(b) && (inward[0] ??= Grow(model.Depots, model.Instance.IsDirected)).RootOf(a) == b ? (inward[0], a)
        : (null, b);

    private ShortestPathTree Grow(int[] depots, bool isInward) =>
        model.Derive((typeof(ShortestPathTree), blend.Key, depots[0], isInward), () => new ShortestPathTree(model, blend, depots, isInward));
}
