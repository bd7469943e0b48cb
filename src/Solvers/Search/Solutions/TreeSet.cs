using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>
/// Rooted trees that know the load below each node, so that moving a branch is weighed without visiting it. Every part
/// has a node of its own, after the sites, for its top. With a depot the top stands for the depot; without one it holds
/// the part's root site by a link that weighs nothing.
/// </summary>
internal sealed class TreeSet<TLoad>(Subproblem region, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs)
    where TLoad : unmanaged, ILoad<TLoad>
{
    public const int None = -1;

    private readonly int siteCount = region.SiteCount, depot = region.Depot;

    public Node[] Nodes { get; private set; } = new Node[region.SiteCount + 16];

    public int TopOf(int part) => siteCount + part;

    /// <summary>The load of the link from a site to another node.</summary>
    public TLoad Link(int site, int node) => node < siteCount ? travel.Link(site, node) : depot < 0 ? default : travel.Link(site, depot);

    /// <summary>Opens a part with no site yet.</summary>
    public int Open(int like = None)
    {
        int part = costs.Open(like);
        if (TopOf(part) == Nodes.Length)
            Nodes = [.. Nodes, .. new Node[part]];
        Nodes[TopOf(part)] = new Node { Parent = None, FirstChild = None, Part = part, Size = 1 };
        return part;
    }

    /// <summary>Closes a part that has no site left.</summary>
    public void Close(int part)
    {
        costs.Close(part);
        if (part == costs.Count)
            return;
        int top = TopOf(part);
        Nodes[top] = Nodes[TopOf(costs.Count)];
        for (int child = Nodes[top].FirstChild; child != None; child = Nodes[child].Next)
            Nodes[child].Parent = top;
        Label(top, part);
    }

    /// <summary>Builds all the trees from each site's parent, which is a site or the top of an open part.</summary>
    public void Build(ReadOnlySpan<int> parents)
    {
        for (int node = 0; node < TopOf(costs.Count); node++)
            Nodes[node] = new Node { Parent = None, FirstChild = None };
        for (int site = 0; site < siteCount; site++)
            Attach(site, parents[site], Link(site, parents[site]));
        for (int part = 0; part < costs.Count; part++)
        {
            var members = Branch(TopOf(part));
            for (int index = members.Count - 1; index > 0; index--)
            {
                ref var node = ref Nodes[members[index]];
                (node.Part, node.Size, node.Below) = (part, node.Size + 1, node.Below + travel.Services[members[index]]);
                Nodes[node.Parent].Size += node.Size;
                Nodes[node.Parent].Below += node.Below + node.Up;
            }
            ref var top = ref Nodes[TopOf(part)];
            (top.Part, top.Size) = (part, top.Size + 1);
            costs.Set(part, top.Below);
        }
    }

    /// <summary>A node and all below it, parents before their children.</summary>
    public List<int> Branch(int start)
    {
        List<int> members = [start];
        AddBelow(start, members);
        return members;
    }

    public void AddBelow(int start, List<int> members)
    {
        for (int node = After(start, start); node != None; node = After(node, start))
            members.Add(node);
    }

    /// <summary>Cuts the link above <paramref name="cut"/>, and hangs that branch by one of its sites from a node outside it.</summary>
    public void Rehang(int cut, int site, int parent, TLoad link)
    {
        var nodes = Nodes;
        int from = nodes[cut].Part, to = nodes[parent].Part, size = nodes[cut].Size;
        var below = nodes[cut].Below;
        AddAbove(nodes[cut].Parent, default(TLoad) - below - nodes[cut].Up, -size);
        AddAbove(parent, below + link, size);

        // The links from the site up to the cut turn round, and each node on the way now holds all but what was below the last.
        for (int node = site; ;)
        {
            var old = nodes[node];
            Detach(node);
            Attach(node, parent, link);
            (nodes[node].Below, nodes[node].Size) = (below, size);
            if (node == cut)
                break;
            (below, size) = (nodes[site].Below - old.Below - old.Up, nodes[site].Size - old.Size);
            (parent, link, node) = (node, old.Up, old.Parent);
        }
        if (from != to)
        {
            Label(site, to);
            costs.Set(from, nodes[TopOf(from)].Below);
        }
        costs.Set(to, nodes[TopOf(to)].Below);
    }

    private int After(int node, int start)
    {
        var nodes = Nodes;
        if (nodes[node].FirstChild != None)
            return nodes[node].FirstChild;
        while (node != start && nodes[node].Next == None)
            node = nodes[node].Parent;
        return node == start ? None : nodes[node].Next;
    }

    private void Label(int start, int part)
    {
        for (int node = start; node != None; node = After(node, start))
            Nodes[node].Part = part;
    }

    private void AddAbove(int node, TLoad load, int size)
    {
        for (var nodes = Nodes; node != None; node = nodes[node].Parent)
        {
            nodes[node].Below += load;
            nodes[node].Size += size;
        }
    }

    private void Attach(int site, int parent, TLoad link)
    {
        ref var node = ref Nodes[site];
        (node.Parent, node.Up, node.Previous, node.Next) = (parent, link, None, Nodes[parent].FirstChild);
        if (node.Next != None)
            Nodes[node.Next].Previous = site;
        Nodes[parent].FirstChild = site;
    }

    private void Detach(int site)
    {
        ref var node = ref Nodes[site];
        (node.Previous == None ? ref Nodes[node.Parent].FirstChild : ref Nodes[node.Previous].Next) = node.Next;
        if (node.Next != None)
            Nodes[node.Next].Previous = node.Previous;
    }

    internal struct Node
    {
        /// <summary>The link to the parent.</summary>
        public TLoad Up;

        /// <summary>The links below this node, and the service at and below it.</summary>
        public TLoad Below;

        /// <summary>The number of nodes at and below this one.</summary>
        public int Size;

        public int Parent, Part, FirstChild, Next, Previous;
    }
}
