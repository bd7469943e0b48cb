using Coppice.Solvers.Cables;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Trees whose links are straight cables. A load may go over its limit for a while, but no move makes two cables cross.</summary>
internal sealed class CableTrees<TLoad> : DisjointTrees<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private static readonly Edge NoCable = new(None, None);

    private readonly Lattice lattice;
    private readonly SegmentGrid grid;
    private readonly int[] nodes;

    public CableTrees(SearchContext<TLoad> context)
        : base(context)
    {
        var candidates = CandidateCables.Of(context.Model);
        lattice = candidates.Lattice;
        grid = new SegmentGrid(lattice, candidates.Clearance);
        nodes = context.Subproblem.Nodes;
        Hardness = Math.Clamp(PartCount / DisjointParameters.Cables.ManyTrees, DisjointParameters.Cables.Hardness, 1);
        LayAll();
    }

    public override bool MayBranchAtDepot => false;

    /// <summary>The cable from a site to the far end of a link, between the instance's nodes.</summary>
    public Edge Cable(int site, int end) => site == None || end == None ? NoCable : new Edge(nodes[site], nodes[end]);

    /// <summary>The cable from a site to its parent.</summary>
    public Edge CableAbove(int site) => site == None ? NoCable : Cable(site, EndOf(Nodes[site].Parent));

    public override bool Allows(int cut, int site, int end) => end == None || grid.Obstacle(Cable(site, end), CableAbove(cut)) is null;

    /// <summary>Whether some cables cross neither each other nor any that stays.</summary>
    public bool Allows(ReadOnlySpan<Edge> removed, ReadOnlySpan<Edge> added)
    {
        for (int index = 0; index < added.Length; index++)
        {
            var cable = added[index];
            if (cable == NoCable)
                continue;
            foreach (var other in added[..index])
            {
                if (other != NoCable && lattice.Cross(cable.From, cable.To, other.From, other.To))
                    return false;
            }
            if (grid.Obstacle(cable, removed) is not null)
                return false;
        }
        return true;
    }

    public override void Relink(int cut, int site, int parent)
    {
        if (CableAbove(cut) is var old && old != NoCable)
            grid.Remove(old);
        Lay(Cable(site, EndOf(parent)));
        base.Relink(cut, site, parent);
    }

    /// <summary>
    /// Only a first layout that broke the depots' limits comes to this. If the feeder then crosses, the layout is not taken for a cover.
    /// </summary>
    public override void MoveTo(int part, int depot)
    {
        base.MoveTo(part, depot);
        LayAll();
    }

    public override void Restore(List<int> saved)
    {
        base.Restore(saved);
        LayAll();
    }

    private void LayAll()
    {
        grid.Clear();
        for (int site = 0; site < SiteCount; site++)
            Lay(CableAbove(site));
    }

    private void Lay(Edge cable)
    {
        if (cable != NoCable)
            grid.Add(cable);
    }
}
