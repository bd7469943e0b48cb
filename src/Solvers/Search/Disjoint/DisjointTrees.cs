using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>
/// Trees in which only some links may be made. A link's far end is a site's or a depot's number, or -1 for the top of a tree with no depot.
/// </summary>
internal abstract class DisjointTrees<TLoad>(SearchContext<TLoad> context) : TreeSolution<TLoad>(context)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly bool beganOverloaded = context.Subproblem.Parts.Any(part => !context.Model.Fits(context.Model.Loads(part)));

    /// <summary>Whether a tree may leave its depot by more than one link.</summary>
    public abstract bool MayBranchAtDepot { get; }

    /// <summary>The far end of a link to a node of the trees.</summary>
    public int EndOf(int node) => node < SiteCount ? node : DepotOf(node - SiteCount);

    /// <summary>The number of sites in a part.</summary>
    public int SizeOf(int part) => Nodes[TopOf(part)].Size - 1;

    /// <summary>Whether a move may make a new part of some of a part's sites. Until there is a cover, any that is overloaded may.</summary>
    public bool MayOpenFrom(int part) =>
        MayOpen || (beganOverloaded && PartCount < Context.Subproblem.Resources.MaxParts && Costs.ExcessOf(part) > 0);

    /// <summary>Whether a site may be linked to a neighbour or a depot, once the link above a node is cut.</summary>
    /// <param name="cut">The node, or <see cref="TreeSolution{TLoad}.None"/>.</param>
    public abstract bool Allows(int cut, int site, int end);

    /// <summary>What it costs, beyond the change in loads, to hand some sites from one part to another.</summary>
    /// <param name="target">The part, or <see cref="TreeSolution{TLoad}.None"/> for a new one.</param>
    public virtual double Bias(int source, int target, TLoad load) => 0;

    /// <summary>The share of the penalty for overloads that the moves between trees pay.</summary>
    protected double Hardness { get; init; } = 1;

    /// <summary>How much more a part would cost with another load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(int part, TLoad load) => Hardness * Costs.Change(part, load) + (1 - Hardness) * Costs.Cost(load - Costs[part].Load);

    /// <summary>As <see cref="TreeSolution{TLoad}.Rehang"/>, and closes the part if that leaves it empty.</summary>
    public virtual void Relink(int cut, int site, int parent)
    {
        int source = Nodes[cut].Part;
        Rehang(cut, site, parent, Link(site, parent));
        if (SizeOf(source) == 0)
            Close(source);
    }
}
