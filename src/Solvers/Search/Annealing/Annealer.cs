using System.Runtime.InteropServices;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>
/// A region under simulated annealing: its arrangement, its ledger, and the operations that a schedule is made of.
/// Temperatures are in typical links, and prices in what the same weight costs within the bound.
/// </summary>
internal sealed class Annealer<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Sweeps go by this many sites at a time, each lot with one kind of move.</summary>
    private const int Lot = 128;

    private const double PriceRise = 1.05, PriceFall = 0.98;

    private readonly Subproblem region;
    private readonly int[] sites;
    private readonly List<int> overloadedSites = [];
    private float[] warmth = [];
    private double[] sortedLoads = [];
    private int[] sortedParts = [];
    private double typicalLink, aim = double.PositiveInfinity;
    private int cursor;
    private SplitMix64 random;

    public Annealer(Subproblem region, SplitMix64 random)
    {
        (this.region, this.random) = (region, random);
        sites = [.. Enumerable.Range(0, region.SiteCount)];
        TravelLoads = new TravelLoads<TLoad>(region);
        CostEvaluator = new CostEvaluator<TLoad>(region.Model, TravelLoads);
        Neighbours = new NeighbourLists(region);
        SolutionState = region.Model.Shape == Shape.Tree
            ? new TreeSolution<TLoad>(region, TravelLoads, CostEvaluator, Neighbours)
            : new RouteSolution<TLoad>(region, TravelLoads, CostEvaluator, Neighbours);
        MeasureWarmth();
        CostByBounds();
        SetPrices(1);
    }

    public TravelLoads<TLoad> TravelLoads { get; }

    public CostEvaluator<TLoad> CostEvaluator { get; }

    public NeighbourLists Neighbours { get; }

    public SolutionState<TLoad> SolutionState { get; }

    public int SiteCount => sites.Length;

    public int PartCount => CostEvaluator.Count;

    public bool HasDepot => region.Model.HasDepot;

    public ref SplitMix64 SplitMix64 => ref random;

    /// <summary>Tries a move at each of the next sites in turn.</summary>
    public void Sweep(long moves, double temperature, PhaseBudget budget)
    {
        while (moves > 0)
        {
            int count = (int)Math.Min(moves, sites.Length - cursor);
            Sweep(sites.AsSpan(cursor, count), temperature, budget);
            (moves, cursor) = (moves - count, (cursor + count) % sites.Length);
        }
    }

    /// <summary>Sweeps the overloaded parts alone, and returns the number of moves.</summary>
    public int SweepOverloaded(int times, double temperature, PhaseBudget budget)
    {
        overloadedSites.Clear();
        for (int part = 0; part < PartCount; part++)
        {
            if (CostEvaluator.ExcessOf(part) > 0)
                SolutionState.AddSites(part, overloadedSites);
        }
        for (int time = 0; time < times; time++)
            Sweep(CollectionsMarshal.AsSpan(overloadedSites), temperature, budget);
        return times * overloadedSites.Count;
    }

    /// <summary>
    /// Raises the price of each overloaded part and lowers the others'. Excess is thus pushed on from wherever it lingers,
    /// until it finds room. Returns how many parts are overloaded, and by how much in all.
    /// </summary>
    public (int Parts, double Excess) Reprice(double least, double most)
    {
        // With a depot, a part that takes on another's far sites saves it the trip as well, and low prices would let that run away.
        (least, most) = HasDepot ? (Math.Max(2, least), 3 * most) : (least, most);
        FollowLoads();
        var (parts, total) = (0, 0.0);
        for (int part = 0; part < PartCount; part++)
        {
            ref var account = ref CostEvaluator[part];
            double excess = CostEvaluator.ExcessOf(part);
            (parts, total) = (parts + (excess > 0 ? 1 : 0), total + excess);
            account.Price = Math.Max(least, Math.Min(most, account.Price * (excess > 0 ? PriceRise : PriceFall)));
            CostEvaluator.Set(part, account.Load);
        }
        return (parts, total);
    }

    public void SetPrices(double price)
    {
        foreach (ref var account in CostEvaluator.Accounts)
            account.Price = price;
        HandOutStock();
    }

    /// <summary>Caps every part's main weight, below its bound.</summary>
    public void AimAt(double ceiling)
    {
        aim = ceiling;
        HandOutStock();
    }

    /// <summary>The sum of what the parts have over their real bounds, or over what is aimed at too.</summary>
    public double Overload(bool overAim)
    {
        double total = 0;
        foreach (ref readonly var account in CostEvaluator.Accounts)
            total += CostEvaluator.Excess(overAim ? account : account with { Ceiling = account.Stock }, account.Load);
        return total;
    }

    public void Dissolve(int part)
    {
        SolutionState.Dissolve(part);
        FollowLoads();
    }

    /// <summary>Splits the part, of those with more than one site, that scores highest; false if none scores above zero.</summary>
    public bool Split(Func<int, double> score)
    {
        bool split = Enumerable.Range(0, PartCount).Where(part => score(part) > 0).OrderByDescending(score).Any(SolutionState.Split);
        FollowLoads();
        return split;
    }

    /// <summary>Splits until every part fits or has one site. With a fleet the worst goes first, since its stock may then serve another.</summary>
    public void SplitOverloaded()
    {
        if (region.Stock is not null)
        {
            while (Split(CostEvaluator.ExcessOf))
            {
            }
            return;
        }
        for (int part = 0; part < PartCount;)
        {
            if (!(CostEvaluator.ExcessOf(part) > 0 && SolutionState.Split(part)))
                part++;
        }
    }

    /// <summary>While parts are being saved, every weight counts by the share of its bound that it takes.</summary>
    public void CostByBounds()
    {
        var model = region.Model;
        bool mainLimited = model.Main.IsBounded || model.Fleet is not null || model.Parts is not null;
        bool others = model.OnEdges.Skip(1).Any();
        double main = !others || mainLimited ? 1 : 0.1, share = model.Any && others ? 0.1 : 1;
        SetCosts(TravelLoads.Lanes(lane => share * (lane == 0 ? main : model.Weights[lane].CountsSites ? 0 : 1)), share < 1 ? 1 : 0);
    }

    public void CostByMainWeight() => SetCosts(TravelLoads.Lanes(lane => lane == 0 ? 1 : 0), 0);

    private void Sweep(ReadOnlySpan<int> some, double temperature, PhaseBudget budget)
    {
        for (int at = 0; at < some.Length && budget.Spent < 1; at += Lot)
        {
            var lot = some.Slice(at, Math.Min(Lot, some.Length - at));
            SolutionState.Sweep(lot, temperature * typicalLink, warmth, ref random);
            budget.Count(lot.Length);
        }
    }

    private void SetCosts(TLoad byLane, double ofLightest)
    {
        CostEvaluator.SetCosts(byLane, ofLightest);
        typicalLink = sites.Where(site => site % (1 + SiteCount / 2000) == 0).Average(NearLink);
        HandOutStock();
    }

    /// <summary>Only a fleet's ceilings depend on the loads, so nothing else is worth a pass over all the parts.</summary>
    private void FollowLoads()
    {
        if (region.Stock is not null)
            HandOutStock();
    }

    /// <summary>Sets the ceilings, giving the largest of a fleet to the heaviest part.</summary>
    private void HandOutStock()
    {
        foreach (ref var account in CostEvaluator.Accounts)
            account.Stock = TravelLoads.HighestCeiling;
        if (region.Stock is { } stock)
        {
            if (sortedParts.Length < PartCount)
                (sortedLoads, sortedParts) = (new double[2 * PartCount], new int[2 * PartCount]);
            for (int part = 0; part < PartCount; part++)
                (sortedLoads[part], sortedParts[part]) = (-CostEvaluator[part].Load.Main, part);
            Array.Sort(sortedLoads, sortedParts, 0, PartCount);
            for (int rank = 0; rank < PartCount; rank++)
                CostEvaluator[sortedParts[rank]].Stock = Math.Min(TravelLoads.HighestCeiling, PartLimits.Limit(stock, rank) / TravelLoads.Units[0]);
        }
        for (int part = 0; part < PartCount; part++)
        {
            CostEvaluator[part].Ceiling = Math.Min(aim, CostEvaluator[part].Stock);
            CostEvaluator.Set(part, CostEvaluator[part].Load);
        }
    }

    /// <summary>Dense places are kept cooler than sparse ones, so that both set at about the same time.</summary>
    private void MeasureWarmth()
    {
        CostEvaluator.SetCosts(TravelLoads.Lanes(_ => 1));
        double[] links = Array.ConvertAll(sites, NearLink);
        double mean = links.Average();
        warmth = Array.ConvertAll(links, link => mean > 0 ? (float)Math.Sqrt(link / mean + 0.05) : 1);
    }

    /// <summary>The mean cost of the links to a site's four nearest neighbours, leaving out those to sites in the same place.</summary>
    private double NearLink(int site)
    {
        Span<double> least = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];
        foreach (int neighbour in Neighbours.Of(site))
        {
            double cost = CostEvaluator.Cost(TravelLoads.Link(site, neighbour));
            for (int at = 0; at < least.Length && cost > 0; at++)
                (least[at], cost) = (Math.Min(least[at], cost), Math.Max(least[at], cost));
        }
        var (sum, count) = (0.0, 0);
        foreach (double cost in least)
            (sum, count) = double.IsFinite(cost) ? (sum + Math.Min(cost, 1), count + 1) : (sum, count);
        return count == 0 ? 0 : sum / count;
    }
}
