using System.Runtime.CompilerServices;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using static Coppice.Solvers.Search.Tuning.DisjointParameters.Districts;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>
/// Districts on a site graph, each held together by a tree. Beside its load, a move pays for the <see cref="Spread"/> that it adds, and
/// for making a full district fuller than its neighbour, which lets load flow across a district that has no room itself.
/// </summary>
internal sealed class DistrictTrees<TLoad> : DisjointTrees<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Loads are kept by adding differences, so no sites at all may have this much mass.</summary>
    private const double NoMass = 1e-3;

    /// <summary>What picks out of a load the three sums of the spread, and its shares of the limits.</summary>
    private readonly TLoad mass, alongX, alongY, bulk;

    private readonly double sumOfSquares, spreadWeight, pressure;

    public DistrictTrees(SearchContext<TLoad> context)
        : base(context)
    {
        var (model, travel) = (context.Model, context.Travel);
        IsFlat = Enumerable.Range(0, SiteCount).All(site => Nodes[site].Parent >= SiteCount || Nodes[site].Up.Equals(default(TLoad)));
        double sitesEach = (double)SiteCount / PartCount;
        TypicalStep = Math.Min(1, BorderSlope / Math.Sqrt(sitesEach)) / sitesEach;
        if (!Spread.IsKept(model))
            return;
        TLoad Picking(int fromEnd) => travel.LoadOf(index => index == model.Weights.Length - fromEnd ? travel.Units[index] : 0);
        (mass, alongX, alongY) = (Picking(3), Picking(2), Picking(1));
        bulk = travel.LoadOf(index => Spread.IsLimited(model, model.Weights[index]) ? 1 : 0);
        sumOfSquares = travel.AtSites.Take(SiteCount).Sum(Pull);
        spreadWeight = TieBreak is > 1e-18 and double spread ? (IsFlat ? SpreadWeight : SpreadWeightBesideLinks) * PartCount / (2 * spread) : 0;
        pressure = (IsFlat ? Pressure : PressureBesideLinks) * Math.Sqrt(sitesEach);
    }

    /// <summary>Whether the links between the sites of the trees weigh nothing, so that the trees only show that districts are connected.</summary>
    public bool IsFlat { get; }

    /// <summary>About what it costs in spread to move a border by one site.</summary>
    public double TypicalStep { get; }

    public override bool MayBranchAtDepot => true;

    public override double? TieBreak
    {
        get
        {
            if (!Spread.IsKept(Context.Model))
                return null;
            double spread = sumOfSquares;
            for (int part = 0; part < PartCount; part++)
                spread -= Pull(Costs[part].Load);
            return Math.Max(0, spread);
        }
    }

    public override bool Allows(int cut, int site, int end) =>
        end < SiteCount || double.IsFinite(Context.Subproblem.Closure.Cost(Context.Subproblem.Nodes[site], Context.Subproblem.Nodes[end]));

    public override double Bias(int source, int target, TLoad load)
    {
        ref readonly var from = ref Costs[source];
        double spread = Pull(from.Load) - Pull(from.Load - load);
        if (target == None)
            return spreadWeight * (spread - Pull(load));
        ref readonly var to = ref Costs[target];
        spread += Pull(to.Load) - Pull(to.Load + load);
        double share = TLoad.Dot(load, bulk), lead = TLoad.Dot(to.Load - from.Load, bulk) - (to.Ceiling - from.Ceiling);
        return spreadWeight * spread + pressure * share * (lead + share);
    }

    /// <summary>What some sites' spread is less than their sum of squares.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Pull(TLoad load)
    {
        double sum = TLoad.Dot(load, mass), x = TLoad.Dot(load, alongX), y = TLoad.Dot(load, alongY);
        return sum < NoMass ? 0 : (x * x + y * y) / sum;
    }
}
