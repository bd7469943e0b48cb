using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>A region's sites as trees. A move adds the link from a site to a neighbour, and cuts the link that is best to lose.</summary>
internal sealed class TreeSolution<TLoad> : SolutionState<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int None = TreeSet<TLoad>.None;

    /// <summary>A branch may join any part at the depot, but trying them all would make a large repair quadratic.</summary>
    private const int PartsTriedAtTheDepot = 500;

    private readonly Subproblem region;
    private readonly CostEvaluator<TLoad> costs;
    private readonly NeighbourLists neighbours;
    private readonly TreeSet<TLoad> trees;
    private readonly int siteCount;
    private readonly bool hasDepot;

    public TreeSolution(Subproblem region, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs, NeighbourLists neighbours)
    {
        (this.region, this.costs, this.neighbours) = (region, costs, neighbours);
        (siteCount, hasDepot) = (region.SiteCount, region.Model.HasDepot);
        trees = new TreeSet<TLoad>(region, travel, costs);
        int[] parents = new int[siteCount];
        foreach (var part in region.Parts)
            ReadParents(part, trees.TopOf(trees.Open()), parents);
        trees.Build(parents);
    }

    public override int PartOf(int site) => trees.Nodes[site].Part;

    public override void AddSites(int part, List<int> sites) => trees.AddBelow(trees.TopOf(part), sites);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Sweep(ReadOnlySpan<int> sites, double temperature, float[] warmth, ref SplitMix64 random)
    {
        var nodes = trees.Nodes;
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            double tolerance = SplitMix64.Tolerance(bits, temperature * warmth[site]);
            int other = neighbours.Pick(site, bits >> 10);

            // One move in 8 links straight to a depot. Without one, one in 64 first makes the site its tree's root.
            if (hasDepot && bits >> 61 == 0)
                other = trees.TopOf(nodes[other].Part);
            else if (!hasDepot && bits >> 58 == 0)
                Reroot(site);

            if (nodes[site].Part != nodes[other].Part)
                Graft(site, other, tolerance);
            else if (nodes[site].Parent != other && nodes[other].Parent != site && site != other)
                Rewire(site, other, tolerance);
        }
    }

    public override void Dissolve(int part)
    {
        while (trees.Nodes[trees.TopOf(part)].FirstChild is not None and int root)
        {
            var members = trees.Branch(root);
            var best = (Change: double.PositiveInfinity, Site: None, Parent: None);
            void Consider(int site, int parent)
            {
                ref var account = ref costs[trees.Nodes[parent].Part];
                var link = trees.Link(site, parent);
                double change = costs.Change(account, account.Load + link + trees.Nodes[root].Below);
                if (trees.Nodes[parent].Part != part && (change < best.Change || best.Site == None))
                    best = (change, site, parent);
            }

            foreach (int site in members)
            {
                foreach (int neighbour in neighbours.Of(site))
                    Consider(site, neighbour);
            }
            for (int other = best.Site == None ? 0 : siteCount; other < siteCount; other++)
                Consider(root, other);
            for (int other = 0; hasDepot && other < Math.Min(costs.Count, PartsTriedAtTheDepot); other++)
                Consider(root, trees.TopOf(other));
            trees.Rehang(root, best.Site, best.Parent, trees.Link(best.Site, best.Parent));
        }
        trees.Close(part);
    }

    public override bool Split(int part)
    {
        int top = trees.TopOf(part);
        var best = (Charge: double.PositiveInfinity, Site: None);
        foreach (int site in trees.Branch(top).Skip(1).Where(site => trees.Nodes[site].Size < trees.Nodes[top].Size - 1))
        {
            var node = trees.Nodes[site];
            double charge = costs.ChargeOfHalves(part, costs[part].Load - node.Below - node.Up, node.Below + trees.Link(site, top));
            if (charge < best.Charge)
                best = (charge, site);
        }
        if (best.Site == None)
            return false;
        trees.Rehang(best.Site, best.Site, trees.TopOf(trees.Open(like: part)), trees.Link(best.Site, top));
        return true;
    }

    /// <summary>Each site's parent, and then the number of parts.</summary>
    public override void Save(List<int> saved)
    {
        saved.Clear();
        foreach (ref readonly var node in trees.Nodes.AsSpan(0, siteCount))
            saved.Add(node.Parent);
        saved.Add(costs.Count);
    }

    public override void Restore(List<int> saved)
    {
        for (costs.Clear(); costs.Count < saved[^1];)
            trees.Open();
        trees.Build(CollectionsMarshal.AsSpan(saved));
    }

    public override List<Part> Parts() => [.. Enumerable.Range(0, costs.Count).Select(part =>
    {
        var members = trees.Branch(trees.TopOf(part))[1..];
        var links = members.Skip(hasDepot ? 0 : 1)
            .Select(site => new Edge(region.Sites[Math.Min(trees.Nodes[site].Parent, siteCount)], region.Sites[site]));
        return new Part(members.Select(site => region.Sites[site]).ToArray(), links.ToArray());
    })];

    /// <summary>Hands the branch that holds a site to a neighbour's tree, cutting wherever above the site is best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Graft(int site, int parent, double tolerance)
    {
        var nodes = trees.Nodes;
        ref var from = ref costs[nodes[site].Part];
        ref var to = ref costs[nodes[parent].Part];
        var link = trees.Link(site, parent);
        int whole = nodes[trees.TopOf(nodes[site].Part)].Size - 1, best = None;
        double hopeless = from.Charge - costs.Cost(from.Load) + tolerance + costs.Cost(link);
        for (int cut = site; cut < siteCount && nodes[cut].Size < whole; cut = nodes[cut].Parent)
        {
            ref readonly var node = ref nodes[cut];
            double added = costs.Change(to, to.Load + link + node.Below);
            double change = added + costs.Change(from, from.Load - node.Below - node.Up);
            if (change < tolerance)
                (tolerance, best) = (change, cut);
            if (added - costs.Cost(link + node.Below) > hopeless)
                break;
        }
        if (best != None)
            trees.Rehang(best, site, parent, link);
    }

    /// <summary>Links two nodes of one tree, and cuts the heaviest link of the cycle that this closes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rewire(int site, int other, double tolerance)
    {
        var nodes = trees.Nodes;
        var (heaviest, cut, belowCut) = (double.NegativeInfinity, None, None);
        for (int a = site, b = other; a != b;)
        {
            bool fromSite = nodes[a].Size <= nodes[b].Size;
            ref int lower = ref fromSite ? ref a : ref b;
            double cost = costs.Cost(nodes[lower].Up);
            if (cost > heaviest)
                (heaviest, cut, belowCut) = (cost, lower, fromSite ? site : other);
            lower = nodes[lower].Parent;
        }
        ref var account = ref costs[nodes[site].Part];
        var link = trees.Link(site, other);
        if (costs.Change(account, account.Load + link - nodes[cut].Up) < tolerance)
            trees.Rehang(cut, belowCut, belowCut == site ? other : site, link);
    }

    /// <summary>Only what hangs below a cut can move, so roots wander to give every branch its turn.</summary>
    private void Reroot(int site)
    {
        int top = trees.TopOf(trees.Nodes[site].Part);
        trees.Rehang(trees.Nodes[top].FirstChild, site, top, default);
    }

    /// <summary>Gives each of a part's sites the nearest own site above it, passing over those that belong to other parts.</summary>
    private void ReadParents(Part part, int top, int[] parents)
    {
        var numbers = new Renumbering(part.Sites.AsSpan());
        int root = hasDepot ? numbers.Of(region.Model.Depot) : 0;
        Edge[] edges = numbers.Of(part.Edges);

        // A site that is passed over stands for the nearest own site above it, until one below it is found.
        var (order, above) = RootedForest.Of(numbers.Count, edges, root);
        int[] standsFor = new int[numbers.Count];
        foreach (int node in order)
        {
            int parent = above[node] < 0 ? top : standsFor[above[node]];
            standsFor[node] = node < part.Sites.Length ? region.NumberOf(part.Sites[node]) : parent;
            if (node >= part.Sites.Length)
                continue;
            parents[standsFor[node]] = parent;
            for (int passed = above[node]; passed >= part.Sites.Length && passed != root; passed = above[passed])
                standsFor[passed] = standsFor[node];
        }
    }
}
