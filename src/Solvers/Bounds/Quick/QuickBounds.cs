using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>The near-linear lower bounds of all a problem's weights together. Each figure is the best that any argument gives.</summary>
internal sealed class QuickBounds
{
    /// <summary>How many nodes in all the bisection on the heaviest part may pass over.</summary>
    private const int BisectionWork = 8_000_000;

    /// <summary>Each argument, with the features that it is right for. It gives null for a weight that it says nothing about.</summary>
    private static readonly (Features Supports, Func<WeightProfile, IWeightBound?> For)[] Arguments =
    [
        (SingleSiteBound.Supports, profile => new SingleSiteBound(profile)),
        (BinPackingBound.Supports, profile => new BinPackingBound(profile)),
        (ForestBound.Supports, ForestBound.For),
        (RingBound.Supports, RingBound.For),
    ];

    /// <summary>The arguments about the main weight.</summary>
    private readonly IWeightBound[] onMain;

    /// <summary>The fewest parts by all but the main weight's own limits.</summary>
    private readonly int countByOthers;

    public QuickBounds(Model asked, int threads)
    {
        Asked = asked;
        Model = Relaxations.Undirected(asked);
        Profiles = Array.ConvertAll(
            Array.FindAll(Model.Weights, weight => !weight.CountsSites),
            weight => new WeightProfile(Model, Array.IndexOf(Model.Weights, weight), asked, threads));
        MostSites = !Model.IsWeak && Model.SiteCap is { } cap ? (int)Math.Min(cap.Bound, int.MaxValue) : int.MaxValue;
        onMain = ArgumentsOn(Main);
        countByOthers = Model.IsWithin(ShareBound.Supports) ? ShareBound.Count(Model, MostSites, threads) : 1;
        foreach (var profile in Profiles[1..])
            countByOthers = Math.Max(countByOthers, Count(profile, ArgumentsOn(profile), LimitsOf(profile)));
    }

    /// <summary>The problem that the bounds are for.</summary>
    public Model Asked { get; }

    /// <summary>Its undirected relaxation, which they are worked out on.</summary>
    public Model Model { get; }

    /// <summary>For each weight but <c>sites</c>, the main one first.</summary>
    public WeightProfile[] Profiles { get; }

    public WeightProfile Main => Profiles[0];

    /// <summary>Where the slower arguments, which build on these, left off.</summary>
    public BoundMemory Memory { get; init; } = new();

    /// <summary>Whether those are running out of time, and should prove what they have.</summary>
    public Func<bool> IsLate { get; init; } = () => false;

    /// <summary>The most sites that a part may own.</summary>
    public int MostSites { get; }

    /// <summary>For each capacity, and for a cap on sites: what each node takes of it, and what a part can hold.</summary>
    public (double[] Amounts, double Limit)[] Packing => [.. Model.Weights
        .Where(weight => weight.IsCapacity || (weight.CountsSites && !Model.IsWeak))
        .Select(weight => (weight.AtSites!, weight.Bound * Tolerance.Generous))];

    /// <summary>What every part must keep to in a weight; infinite where a part may choose another bound.</summary>
    /// <param name="cap">A further limit.</param>
    public FleetLimits LimitsOf(WeightProfile profile, double cap = double.PositiveInfinity) => new(
        Model.IsWeak && !profile.Weight.IsCapacity ? cap : Math.Min(cap, profile.Weight.Bound), profile == Main ? Model.Fleet : null);

    /// <summary>The bound on the problem's own objective.</summary>
    public double OnObjective() => Model.Objective switch
    {
        Objective.Count => Math.Min(Count(), Model.SiteCount + 1),
        Objective.Heaviest => Heaviest(),
        _ => Total(),
    };

    /// <summary>The fewest parts, if none weighs more than the cap in the main weight.</summary>
    public int Count(double cap = double.PositiveInfinity) => Math.Max(countByOthers, Count(Main, onMain, LimitsOf(Main, cap)));

    /// <summary>The fewest parts by one weight alone.</summary>
    public int Count(WeightProfile profile) => Count(profile, profile == Main ? onMain : ArgumentsOn(profile), LimitsOf(profile), int.MaxValue);

    /// <summary>The least that the heaviest part weighs by the direct arguments, which know of no limit; it may be infinite.</summary>
    public double HeaviestUnlimited() => onMain.Select(bound => bound.Heaviest(Model.MaxParts)).DefaultIfEmpty().Max();

    /// <summary>The least that the heaviest part weighs: by the direct arguments, and then the largest cap that needs too many parts.</summary>
    private double Heaviest()
    {
        double low = HeaviestUnlimited();
        if (double.IsInfinity(low))
            return 0;
        if (Count(low) <= Model.MaxParts)
            return low;

        // The cap gallops upwards until it is enough, and then bisects.
        double high = double.PositiveInfinity, stride = 1.02;
        for (int left = Math.Clamp(BisectionWork / Model.NodeCount, 4, 45); left > 0 && low > 0; left--, stride *= stride)
        {
            double cap = Math.Min(Math.Min(stride, 16) * low, (low + high) / 2);
            (low, high) = Count(cap) > Model.MaxParts ? (cap, high) : (low, cap);
        }
        return low;
    }

    private double Total()
    {
        var counts = new PartCounts(Math.Min(Count(), Model.MaxParts), Model.MaxParts, Packing);
        double total = onMain.Select(bound => bound.Total(counts)).DefaultIfEmpty().Max();
        return double.IsFinite(total) ? total : 0;
    }

    /// <summary>Streets that are all in one piece have a spanning forest of no length, so the arguments that rest on it add nothing.</summary>
    private IWeightBound[] ArgumentsOn(WeightProfile profile)
    {
        var onStreets = StreetBound.For(Asked, profile);
        if (onStreets is { IsOnePiece: true })
            return [onStreets, new SingleSiteBound(profile), new BinPackingBound(profile)];
        List<IWeightBound> arguments = [];
        foreach (var (supports, make) in Arguments)
        {
            if (Model.IsWithin(supports) && make(profile) is { } argument)
                arguments.Add(argument);
        }
        if (onStreets is not null)
            arguments.Add(onStreets);
        return [.. arguments];
    }

    private int Count(WeightProfile profile, IWeightBound[] arguments, FleetLimits limits, int? cap = null)
    {
        int mostSites = profile.MostSites(limits, cap ?? MostSites), count = 1;
        for (int index = 0; index < arguments.Length && count <= Model.SiteCount; index++)
            count = Math.Max(count, arguments[index].Count(limits, mostSites));
        return count;
    }
}
