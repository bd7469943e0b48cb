using System.Runtime.CompilerServices;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// Each part's load, and what the search is charged for it: its weight, plus the part's own price for whatever is over
/// its bounds. Every kind of problem comes down to this charge, so the moves know nothing of bounds, fleets or service.
/// </summary>
internal sealed class CostEvaluator<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Loads are kept by adding differences, so one that should be zero may be this far off.</summary>
    private const double Drift = 1e-13;

    /// <summary>Being over at all counts as this much more excess. Without it, some part is nearly always over by a hair.</summary>
    private const double Toll = 0.003;

    private readonly bool any;

    /// <summary>For a weak cover an unbounded lane's limit is minus infinity, so that it is never the one that holds.</summary>
    private readonly TLoad limits;

    private TLoad unitCosts;
    private double costOfLightest;
    private Account[] accounts = new Account[16];

    public CostEvaluator(Model model, TravelLoads<TLoad> travel)
    {
        any = model.Any;
        double none = any ? double.NegativeInfinity : double.PositiveInfinity;
        bool HasLimit(int lane) => model.Weights[lane].IsBounded && (any || lane > 0);
        limits = travel.Lanes(lane => HasLimit(lane) ? model.Weights[lane].Limit / travel.Units[lane] + Drift : none, none);
    }

    public int Count { get; private set; }

    public ref Account this[int part] => ref accounts[part];

    public Span<Account> Accounts => accounts.AsSpan(0, Count);

    /// <param name="ofLightest">For a weak cover: what the lane that is furthest within its bound unitCosts.</param>
    public void SetCosts(TLoad byLane, double ofLightest = 0) => (unitCosts, costOfLightest) = (byLane, ofLightest);

    /// <summary>Opens an account like that of another part, or a blank one, and returns its number.</summary>
    public int Open(int like = -1)
    {
        if (Count == accounts.Length)
            Array.Resize(ref accounts, 2 * Count);
        accounts[Count] = like < 0 ? default : accounts[like];
        return Count++;
    }

    /// <summary>The last part takes over the number of the one that closes.</summary>
    public void Close(int part) => accounts[part] = accounts[--Count];

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(TLoad load) => TLoad.Dot(load, unitCosts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Excess(in Account account, TLoad load)
    {
        double excess = double.MaxNative(load.Main - account.Ceiling - Drift, 0);
        return TLoad.Lanes == 1 && !any ? excess : excess + (any ? Math.Max(0, TLoad.Least(load - limits)) : TLoad.Over(load, limits));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Charge(in Account account, TLoad load)
    {
        double excess = Excess(account, load), charge = Cost(load) + account.Price * (excess + double.MinNative(excess * 1000, Toll));
        return TLoad.Lanes > 1 && any ? charge + costOfLightest * TLoad.Least(load - limits) : charge;
    }

    /// <summary>How much more a part would be charged with another load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(in Account account, TLoad load) => Charge(account, load) - account.Charge;

    /// <summary>The charge for cutting a part into two with these loads. It favours an even cut, which leaves both room to grow.</summary>
    public double ChargeOfHalves(int part, TLoad first, TLoad second) =>
        Charge(accounts[part], first) + Charge(accounts[part], second) + 0.01 * Math.Abs(Cost(first) - Cost(second));

    public void Set(int part, TLoad load)
    {
        ref var account = ref accounts[part];
        account.Load = load;
        account.Charge = Charge(account, load);
    }

    public double ExcessOf(int part) => Excess(accounts[part], accounts[part].Load);

    /// <summary>The share of its room that a part uses: one when it is just full.</summary>
    public double FillOf(int part)
    {
        ref var account = ref accounts[part];
        double ofCeiling = account.Ceiling > 0 ? account.Load.Main / account.Ceiling : 1;
        return Math.Max(ofCeiling, 1 + (any ? TLoad.Least(account.Load - limits) : -TLoad.Least(limits - account.Load)));
    }

    internal struct Account
    {
        public TLoad Load;

        /// <summary>The most main weight that this part may have: the bound, or its own in the fleet.</summary>
        public double Stock;

        /// <summary>The main weight above which it pays its price: its stock, or the lower aim of a min-max search.</summary>
        public double Ceiling;

        public double Price;

        /// <summary>Kept by <see cref="Set"/>, which must follow any change to the ceiling, the price or the unitCosts.</summary>
        public double Charge;
    }
}
