using System.Runtime.InteropServices;
using Coppice.Solvers.Search.Disjoint;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Operators;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>A subproblem under simulated annealing: it tries moves at whatever temperature a schedule asks for.</summary>
internal sealed class Annealer<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly TemperatureScale<TLoad> scale;
    private readonly int[] sites;
    private readonly List<int> chosenSites = [];
    private OperatorMix<TLoad> operators;
    private SplitMix64 random;
    private int cursor;

    public Annealer(Subproblem subproblem, SplitMix64 random)
    {
        this.random = random;
        sites = [.. Enumerable.Range(0, subproblem.SiteCount)];
        Context = new SearchContext<TLoad>(subproblem);
        Solution = subproblem.Model switch
        {
            { Problem.NoCrossing: true } => new CableTrees<TLoad>(Context),
            { Shape: Shape.District } => new DistrictTrees<TLoad>(Context),
            { Shape: Shape.Tree } => new TreeSolution<TLoad>(Context),
            _ => new RouteSolution<TLoad>(Context),
        };
        Penalties = new PenaltyManager<TLoad>(Context);
        Restructuring = new Restructuring<TLoad>(Solution, Penalties);
        operators = new OperatorMix<TLoad>(Solution);
        scale = new TemperatureScale<TLoad>(Context);
        CostByShares();
        Penalties.SetAll(1);
        Restructuring.Settle();
    }

    public SearchContext<TLoad> Context { get; }

    public SolutionState<TLoad> Solution { get; }

    public PenaltyManager<TLoad> Penalties { get; }

    public Restructuring<TLoad> Restructuring { get; }

    public CostEvaluator<TLoad> Costs => Context.Costs;

    public int SiteCount => sites.Length;

    public int PartCount => Solution.PartCount;

    public ref SplitMix64 Random => ref random;

    /// <summary>A move at a site is taken if it adds less than this to the penalised cost. It is drawn anew each time.</summary>
    /// <param name="temperature">In typical short links.</param>
    public double Threshold(int site, double temperature) => scale.Of(temperature).Threshold(site, random.Next());

    /// <summary>Tries a move at each of the next sites in turn.</summary>
    /// <param name="temperature">In typical short links.</param>
    public void TryMoves(long moves, double temperature, PhaseBudget budget)
    {
        while (moves > 0)
        {
            int count = (int)Math.Min(moves, sites.Length - cursor);
            TryMovesAt(sites.AsSpan(cursor, count), temperature, budget);
            moves -= count;
            cursor = (cursor + count) % sites.Length;
        }
    }

    /// <summary>Tries so many moves at each site of the overloaded parts, and returns how many that makes.</summary>
    public int TryMovesWhereOverloaded(int times, double temperature, PhaseBudget budget)
    {
        chosenSites.Clear();
        for (int part = 0; part < PartCount; part++)
        {
            if (Costs.ExcessOf(part) > 0)
                Solution.AddSites(part, chosenSites);
        }
        for (int time = 0; time < times; time++)
            TryMovesAt(CollectionsMarshal.AsSpan(chosenSites), temperature, budget);
        return times * chosenSites.Count;
    }

    /// <inheritdoc cref="SolutionState{TLoad}.PartsAllowed"/>
    public void AllowParts(int most)
    {
        bool couldClose = Solution.MayClose;
        Solution.PartsAllowed = most;
        if (couldClose != Solution.MayClose)
            operators = new OperatorMix<TLoad>(Solution);
    }

    /// <summary>For saving parts: every weight on edges costs the share of its bound that it takes, since any of them may be what binds.</summary>
    public void CostByShares()
    {
        // What need not be low only breaks ties: a main weight with no limit, and any but the slackest of several alternative bounds.
        const double tieBreak = 0.1;
        var model = Context.Model;
        bool several = model.OnEdges.Skip(1).Any(), choice = model.Any && several;
        bool mainMatters = !several || model.Main.IsBounded || model.Fleet is not null || model.Objective == Objective.Heaviest;
        double CostOf(int index) => (choice ? tieBreak : 1) * (!model.Weights[index].IsOnEdges ? 0 : index > 0 || mainMatters ? 1 : tieBreak);
        SetUnitCosts(CostOf, ofSlackest: choice ? 1 : 0);
    }

    /// <summary>For lowering the total: only travel costs.</summary>
    public void CostByTravel()
    {
        int travel = Context.Model.TravelIndex;
        SetUnitCosts(index => index == travel ? 1 : 0, ofSlackest: 0);
    }

    private void SetUnitCosts(Func<int, double> byWeight, double ofSlackest)
    {
        Costs.SetUnitCosts(Context.Travel.LoadOf(byWeight), ofSlackest);
        scale.Measure();
        Penalties.SetCeilings();
    }

    private void TryMovesAt(ReadOnlySpan<int> some, double temperature, PhaseBudget budget)
    {
        for (int at = 0; at < some.Length && budget.Spent < 1; at += SearchParameters.Moves.Batch)
        {
            var batch = some.Slice(at, Math.Min(SearchParameters.Moves.Batch, some.Length - at));
            operators.Draw(ref random).TryAt(batch, scale.Of(temperature), ref random);
            budget.Count(batch.Length);
        }
    }
}
