using System.Runtime.CompilerServices;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// Each part's load, and its penalised cost: <c>cost(load) + penalty weight * excess(load)</c>, where the excess is what the load has
/// over the part's limits. Every kind of problem comes down to this, so the moves know nothing of bounds, capacities or fleets.
/// </summary>
internal sealed class CostEvaluator<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>Loads are kept by adding differences, so one that should be zero may be this far off.</summary>
    private const double Drift = 1e-13;

    private readonly bool any;

    /// <summary>The limits that must all hold, infinite where there is none. The main weight's is each part's ceiling instead.</summary>
    private readonly TLoad limits;

    /// <summary>
    /// Where any one bound is enough: those bounds, and minus infinity elsewhere, so that no other dimension is the one that holds.
    /// </summary>
    private readonly TLoad alternatives;

    /// <summary>How far an empty part is within its slackest bound. Counting from there makes an empty part cost nothing.</summary>
    private readonly double slackWhenEmpty;
    private TLoad unitCosts;
    private double costOfSlackest;
    private PartCost[] parts = new PartCost[16];

    public CostEvaluator(Model model, TravelLoads<TLoad> travel)
    {
        any = model.Any;
        var weights = model.Weights;
        double Limit(int index) => weights[index].Limit / travel.Units[index] + Drift;
        bool IsAlternative(int index) => any && weights[index] is { IsBounded: true, IsCapacity: false };
        limits = travel.LoadOf(index => index > 0 && !IsAlternative(index) ? Limit(index) : double.PositiveInfinity, double.PositiveInfinity);
        alternatives = travel.LoadOf(index => IsAlternative(index) ? Limit(index) : double.NegativeInfinity, double.NegativeInfinity);
        slackWhenEmpty = any ? -TLoad.Least(alternatives * -1) : 0;
    }

    /// <summary>The number of parts.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// While parts are being evened out: the main weight above which each pays its <see cref="PartCost.Stiffness"/> times the square of
    /// what it is over. Otherwise infinite. Every part's cost must be <see cref="Set"/> again after a change.
    /// </summary>
    public double Level { get; set; } = double.PositiveInfinity;

    public Span<PartCost> Parts => parts.AsSpan(0, Count);

    public ref PartCost this[int part] => ref parts[part];

    /// <summary>Every part's cost must be <see cref="Set"/> again afterwards.</summary>
    /// <param name="byDimension">What a unit of each weight costs.</param>
    /// <param name="ofSlackest">Where any one bound is enough: what a unit costs of the weight that is furthest within its bound.</param>
    public void SetUnitCosts(TLoad byDimension, double ofSlackest = 0)
    {
        unitCosts = byDimension;
        costOfSlackest = ofSlackest;
    }

    /// <summary>Adds a part with the ceiling and penalty weight of another, or with none, and returns its number.</summary>
    public int Open(int like = -1)
    {
        if (Count == parts.Length)
            Array.Resize(ref parts, 2 * Count);
        parts[Count] = like < 0 ? default : parts[like];
        return Count++;
    }

    /// <summary>The last part takes over the number of the one that closes.</summary>
    public void Close(int part) => parts[part] = parts[--Count];

    public void Clear() => Count = 0;

    public void Set(int part, TLoad load)
    {
        ref var entry = ref parts[part];
        entry.Load = load;
        entry.Penalised = Penalised(entry, load);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Cost(TLoad load) => TLoad.Dot(load, unitCosts);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Excess(in PartCost part, TLoad load)
    {
        double excess = double.MaxNative(load.Main - part.Ceiling - Drift, 0);
        if (TLoad.Dimensions > 1)
            excess += TLoad.Over(load, limits);
        return any ? excess + Math.Max(0, TLoad.Least(load - alternatives)) : excess;
    }

    public double ExcessOf(int part) => Excess(parts[part], parts[part].Load);

    /// <summary>What a part would cost with some load. The toll for being over at all comes in over a very short ramp.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Penalised(in PartCost part, TLoad load)
    {
        double excess = Excess(part, load);
        double cost = Cost(load) + part.PenaltyWeight * (excess + double.MinNative(excess * 1000, SearchParameters.Penalties.Toll));
        if (load.Main - Level is > 0 and double over)
            cost += part.Stiffness * over * over;
        return TLoad.Dimensions > 1 && any ? cost + costOfSlackest * (TLoad.Least(load - alternatives) + slackWhenEmpty) : cost;
    }

    /// <summary>How much more a part would cost with another load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Change(int part, TLoad load)
    {
        ref var entry = ref parts[part];
        return Penalised(entry, load) - entry.Penalised;
    }

    /// <summary>The cost of cutting a part into two with these loads. It favours an even cut, which leaves both room to grow.</summary>
    public double CostOfHalves(int part, TLoad first, TLoad second) =>
        Penalised(parts[part], first) + Penalised(parts[part], second) + 0.01 * Math.Abs(Cost(first) - Cost(second));

    /// <summary>The share of its limits that a part uses: one when it is just full.</summary>
    public double FillOf(int part)
    {
        ref var entry = ref parts[part];
        double fill = Math.Max(entry.Ceiling > 0 ? entry.Load.Main / entry.Ceiling : 1, 1 - TLoad.Least(limits - entry.Load));
        return any ? Math.Max(fill, 1 + TLoad.Least(entry.Load - alternatives)) : fill;
    }

    internal struct PartCost
    {
        public TLoad Load;

        /// <summary>The most main weight that this part may have: the bound, or its vehicle's.</summary>
        public double Bound;

        /// <summary>The main weight above which it is penalised: its bound, or the lower aim of a min-max search.</summary>
        public double Ceiling;
        public double PenaltyWeight;
        public double Stiffness;

        /// <summary>Kept by <see cref="Set"/>, which must follow any change to the ceiling, the penalty weight or the unit costs.</summary>
        public double Penalised;
    }
}
