using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>The sites' own amounts must be packed into the parts, whatever the travel between them.</summary>
internal sealed class BinPackingBound(WeightProfile profile) : IWeightBound
{
    public const Features Supports =
        Features.Shapes | Features.Objectives | Features.Depots | Features.Limits | Features.OptionalNodes;

    /// <summary>A sum of shares within this of a whole number is not rounded up past it.</summary>
    private const double Rounding = 1e-9;

    private readonly Model model = profile.Model;

    /// <summary>In rising order.</summary>
    private double[] Sizes => field ??= [.. model.Sites.Select(profile.Weight.At).Order()];

    public int Count(FleetLimits limits, int mostSites)
    {
        int bySites = (model.SiteCount - 1) / mostSites + 1;
        if (!profile.Weight.IsOnEdges)
            return Math.Max(bySites, Math.Max(limits.PartsFor(profile.SumAtSites, 0, model.SiteCount), ByLargeItems(limits.Largest)));
        return Math.Max(bySites, model.HasDepot ? ByWhatTravelLeaves(limits.Largest) : 1);
    }

    /// <summary>Some part has its share of the sites; and for a column of the sites, its share of the sum.</summary>
    public double Heaviest(int parts) =>
        Math.Max(((model.SiteCount - 1) / parts + 1) * profile.LeastAtSite, profile.Weight.IsOnEdges ? 0 : profile.SumAtSites / parts);

    /// <summary>
    /// Martello and Toth's bound L2, for bins of size C. Items above C / 2 need a bin each. For any a up to C / 2, the items from a to
    /// C / 2 cannot join one above C - a, so what of them does not fit beside the other large items needs further bins.
    /// </summary>
    private int ByLargeItems(double capacity)
    {
        double[] sizes = Sizes;
        int firstLarge = sizes.Length;
        while (firstLarge > 0 && sizes[firstLarge - 1] > capacity / 2)
            firstLarge--;

        // As a falls, more small items count, and more of the large ones have room for them.
        double beyondRoom = 0, most = 0;
        for (int small = firstLarge - 1, large = firstLarge; small >= 0 && double.IsFinite(capacity) && capacity > 0; small--)
        {
            beyondRoom += sizes[small];
            for (; large < sizes.Length && sizes[large] <= capacity - sizes[small]; large++)
                beyondRoom -= capacity - sizes[large];
            most = Math.Max(most, beyondRoom / capacity);
        }
        return sizes.Length - firstLarge + (int)Math.Max(0, Math.Ceiling(most * (1 - Rounding) - Rounding));
    }

    /// <summary>
    /// A part that serves a site has at most B - trip(site) left for service, where the trip is from the nearest depot. So the shares
    /// <c>service(site) / (B - trip(site))</c> of a part's sites add up to at most one.
    /// </summary>
    private int ByWhatTravelLeaves(double bound)
    {
        double shares = 0;
        foreach (int site in profile.Weight.AtSites is null ? [] : model.Sites)
        {
            double service = profile.Weight.At(site), left = bound - profile.Trips * profile.FromDepot![site];
            shares += service > 0 ? left > service ? service / left : 1 : 0;
        }
        return (int)Math.Ceiling(shares * (1 - Rounding));
    }
}
