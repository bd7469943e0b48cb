using System.Runtime.InteropServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>
/// A subproblem's sites as rooted trees that know the load below each node, so that moving a subtree is weighed without visiting it.
/// Every part has a node of its own, after the sites, for its top. With a depot the top stands for the depot; without one it holds
/// the part's root site by a link that weighs nothing.
/// </summary>
internal class TreeSolution<TLoad> : SolutionState<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    public const int None = -1;

    private readonly TravelLoads<TLoad> travel;

    /// <summary>By part.</summary>
    private readonly List<int> depots = [];

    public TreeSolution(SearchContext<TLoad> context)
        : base(context)
    {
        travel = context.Travel;
        Nodes = new Node[SiteCount + 16];
        int[] parents = new int[SiteCount];
        foreach (var part in context.Subproblem.Parts)
            ReadParents(part, TopOf(Open(context.Subproblem.NumberOf(part.DepotNode))), parents);
        Build(parents);
    }

    /// <summary>Opening a part may replace the array.</summary>
    public Node[] Nodes { get; private set; }

    public int TopOf(int part) => SiteCount + part;

    public override int PartOf(int site) => Nodes[site].Part;

    public override int DepotOf(int part) => depots[part];

    public override void AddSites(int part, List<int> sites) => AddBelow(TopOf(part), sites);

    /// <summary>The load of the link from a site to another node.</summary>
    public TLoad Link(int site, int node) => node < SiteCount ? travel.Link(site, node) : DepotLink(site, depots[node - SiteCount]);

    /// <summary>The load of the link from a site to a depot, or -1.</summary>
    public TLoad DepotLink(int site, int depot) => depot < 0 ? default : travel.Link(site, depot);

    public override TLoad LoadFrom(int part, int depot)
    {
        var load = Costs[part].Load;
        for (int child = Nodes[TopOf(part)].FirstChild; child != None; child = Nodes[child].Next)
            load += DepotLink(child, depot) - Nodes[child].Up;
        return load;
    }

    public override void MoveTo(int part, int depot)
    {
        Costs.Set(part, Nodes[TopOf(part)].Below = LoadFrom(part, depot));
        for (int child = Nodes[TopOf(part)].FirstChild; child != None; child = Nodes[child].Next)
            Nodes[child].Up = DepotLink(child, depot);
        Depots.Release(depots[part]);
        Depots.Take(depots[part] = depot);
    }

    /// <summary>Adds a part with no site yet, and returns its number.</summary>
    /// <param name="like">A part whose ceiling and penalty weight it takes, or -1.</param>
    public int Open(int depot, int like = None)
    {
        int part = Costs.Open(like);
        if (TopOf(part) == Nodes.Length)
            Nodes = [.. Nodes, .. new Node[part]];
        Nodes[TopOf(part)] = new Node { Parent = None, FirstChild = None, Part = part, Size = 1 };
        depots.Add(depot);
        Depots.Take(depot);
        return part;
    }

    /// <summary>Closes a part that has no site left. The last part takes its number.</summary>
    public void Close(int part)
    {
        Depots.Release(depots[part]);
        Costs.Close(part);
        depots[part] = depots[^1];
        depots.RemoveAt(PartCount);
        if (part == PartCount)
            return;
        int top = TopOf(part);
        Nodes[top] = Nodes[TopOf(PartCount)];
        for (int child = Nodes[top].FirstChild; child != None; child = Nodes[child].Next)
            Nodes[child].Parent = top;
        Label(top, part);
    }

    /// <summary>Makes a site the root of its tree, which has no depot.</summary>
    public void Reroot(int site) => Rehang(Nodes[TopOf(PartOf(site))].FirstChild, site, TopOf(PartOf(site)), default);

    /// <summary>Each site's parent, and then each part's depot.</summary>
    public override void Save(List<int> saved)
    {
        saved.Clear();
        foreach (ref readonly var node in Nodes.AsSpan(0, SiteCount))
            saved.Add(node.Parent);
        saved.AddRange(depots);
    }

    public override void Restore(List<int> saved)
    {
        Costs.Clear();
        Depots.Reset();
        depots.Clear();
        foreach (int depot in saved.Skip(SiteCount))
            Open(depot);
        Build(CollectionsMarshal.AsSpan(saved));
    }

    public override List<Part> Parts() => [.. Enumerable.Range(0, PartCount).Select(part =>
    {
        int[] nodes = Context.Subproblem.Nodes;
        int depot = Context.Subproblem.DepotNode(depots[part]);
        var sites = Subtree(TopOf(part))[1..];
        var links = sites.Skip(depot == Part.NoDepot ? 1 : 0)
            .Select(site => new Edge(Nodes[site].Parent < SiteCount ? nodes[Nodes[site].Parent] : depot, nodes[site]));
        return new Part(sites.Select(site => nodes[site]).ToArray(), links.ToArray(), depot);
    })];

    /// <summary>A node and all below it, parents before their children.</summary>
    public List<int> Subtree(int start)
    {
        List<int> members = [start];
        AddBelow(start, members);
        return members;
    }

    private void AddBelow(int start, List<int> members)
    {
        for (int node = After(start, start); node != None; node = After(node, start))
            members.Add(node);
    }

    /// <summary>Cuts the link above <paramref name="cut"/>, and hangs that subtree by one of its sites from a node outside it.</summary>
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
            nodes[node].Below = below;
            nodes[node].Size = size;
            if (node == cut)
                break;
            below = nodes[site].Below - old.Below - old.Up;
            size = nodes[site].Size - old.Size;
            parent = node;
            link = old.Up;
            node = old.Parent;
        }
        if (from != to)
        {
            Label(site, to);
            Costs.Set(from, nodes[TopOf(from)].Below);
        }
        Costs.Set(to, nodes[TopOf(to)].Below);
    }

    /// <summary>Builds all the trees from each site's parent, which is a site or the top of an open part.</summary>
    private void Build(ReadOnlySpan<int> parents)
    {
        for (int node = 0; node < TopOf(Costs.Count); node++)
            Nodes[node] = new Node { Parent = None, FirstChild = None };
        for (int site = 0; site < SiteCount; site++)
            Attach(site, parents[site], Link(site, parents[site]));
        for (int part = 0; part < Costs.Count; part++)
        {
            var members = Subtree(TopOf(part));
            for (int index = members.Count - 1; index > 0; index--)
            {
                ref var node = ref Nodes[members[index]];
                node.Part = part;
                node.Size = node.Size + 1;
                node.Below = node.Below + travel.AtSites[members[index]];
                Nodes[node.Parent].Size += node.Size;
                Nodes[node.Parent].Below += node.Below + node.Up;
            }
            ref var top = ref Nodes[TopOf(part)];
            top.Part = part;
            top.Size = top.Size + 1;
            Costs.Set(part, top.Below);
        }
    }

    /// <summary>Gives each of a part's sites the nearest own site above it, passing over those that belong to other parts.</summary>
    private void ReadParents(Part part, int top, int[] parents)
    {
        var numbers = new Renumbering(part.Sites.AsSpan());
        int root = part.Depot is { } depot ? numbers.Of(depot) : 0;
        Edge[] edges = numbers.Of(part.Edges);

        // A site that is passed over stands for the nearest own site above it, until one below it is found.
        var (order, above) = RootedForest.Of(numbers.Count, edges, root);
        int[] standsFor = new int[numbers.Count];
        foreach (int node in order)
        {
            int parent = above[node] < 0 ? top : standsFor[above[node]];
            standsFor[node] = node < part.Sites.Length ? Context.Subproblem.NumberOf(part.Sites[node]) : parent;
            if (node >= part.Sites.Length)
                continue;
            parents[standsFor[node]] = parent;
            for (int passed = above[node]; passed >= part.Sites.Length && passed != root; passed = above[passed])
                standsFor[passed] = standsFor[node];
        }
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
        node.Parent = parent;
        node.Up = link;
        node.Previous = None;
        node.Next = Nodes[parent].FirstChild;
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
