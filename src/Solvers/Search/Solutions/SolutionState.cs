using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>A subproblem's sites, arranged in parts of one shape. It keeps the cost evaluator's loads up to date.</summary>
internal abstract class SolutionState<TLoad>(SearchContext<TLoad> context)
    where TLoad : unmanaged, ILoad<TLoad>
{
    public SearchContext<TLoad> Context { get; } = context;

    public CostEvaluator<TLoad> Costs { get; } = context.Costs;

    public DepotQuota Depots { get; } = new(context.Subproblem);

    public int SiteCount { get; } = context.Subproblem.SiteCount;

    public int PartCount => Costs.Count;

    /// <summary>Moves may empty a part, and open new ones up to this number. While it is zero they leave the number of parts alone.</summary>
    public int PartsAllowed { get; set; }

    public bool MayClose => PartsAllowed > 0;

    public bool MayOpen => PartCount < PartsAllowed;

    /// <summary>What takes the place of the total in the objective value, if anything does.</summary>
    public virtual double? TieBreak => null;

    public abstract int PartOf(int site);

    /// <summary>Its number in the subproblem, or -1.</summary>
    public abstract int DepotOf(int part);

    /// <summary>Appends a part's sites to a list.</summary>
    public abstract void AddSites(int part, List<int> sites);

    /// <summary>What a part would weigh with another depot in the place of its own.</summary>
    public abstract TLoad LoadFrom(int part, int depot);

    public abstract void MoveTo(int part, int depot);

    /// <summary>Writes the solution down in a form of its own, of a few numbers a site.</summary>
    public abstract void Save(List<int> saved);

    /// <summary>Goes back to a saved solution. Its parts have no ceiling or penalty weight yet.</summary>
    public abstract void Restore(List<int> saved);

    /// <summary>The parts, made of links between the instance's nodes.</summary>
    public abstract List<Part> Parts();

    /// <summary>For a new part round a site: its nearest depot or, if that has no room, a random one; null if that has none either.</summary>
    public int? DepotFor(int site, ref SplitMix64 random)
    {
        int depot = Context.Subproblem.NearestDepot(site);
        if (!Depots.HasRoom(depot))
            depot = SiteCount + random.Below(Context.Model.Depots.Length);
        return Depots.HasRoom(depot) ? depot : null;
    }
}
