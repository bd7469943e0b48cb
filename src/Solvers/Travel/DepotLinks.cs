using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// The links to and from the depots, which are long and asked for often. Each depot gets a tree of shortest paths, and if the model is
/// directed one for the way back, for as many depots as a budget allows. The trees are kept with the model, for all its closures.
/// </summary>
internal sealed class DepotLinks
{
    /// <summary>How many nodes and edges all the trees' searches may go through, which also bounds their memory.</summary>
    private const long Budget = 60_000_000;

    private readonly Model model;
    private readonly WeightedSum blend;

    /// <summary>By a depot's position: its tree, once it has been asked for.</summary>
    private readonly ShortestPathTree?[] outward, inward;

    public DepotLinks(Model model, WeightedSum blend)
    {
        this.model = model;
        this.blend = blend;
        long work = model.Instance is NetworkInstance network
            ? model.NodeCount + network.Graph.Ends.Length
            : (long)model.NodeCount * model.NodeCount / 20;
        outward = new ShortestPathTree[Math.Clamp(Budget / Math.Max(1, work), 1, model.Depots.Length)];
        inward = model.Instance.IsDirected ? new ShortestPathTree[outward.Length] : outward;
    }

    public bool HasEveryDepot => outward.Length == model.Depots.Length;

    /// <summary>The tree that holds the link from a to b, and the end that is not its root; no tree unless one end is such a depot.</summary>
    public (ShortestPathTree? Tree, int Far) Find(int a, int b)
    {
        if (model.Roles.DepotIndex(a) is >= 0 and int from && from < outward.Length)
            return (outward[from] ??= Grow(a, isInward: false), b);
        if (model.Roles.DepotIndex(b) is >= 0 and int to && to < inward.Length)
            return (inward[to] ??= Grow(b, model.Instance.IsDirected), a);
        return (null, b);
    }

    private ShortestPathTree Grow(int depot, bool isInward) =>
        model.Derive((typeof(ShortestPathTree), blend.Key, depot, isInward), () => new ShortestPathTree(model, blend, depot, isInward));
}
