using Coppice.Solvers.Bounds.Lagrangian;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>Applies Held and Karp's penalties to a problem with paths or tours: to each weight, and to each group of sites.</summary>
internal sealed class HeldKarpBound(Model model, Demands demands, CancellationToken stop)
{
    private readonly int[] own = [.. Enumerable.Range(0, model.SiteCount).Where(site => site != model.Depot)];

    /// <param name="known">A bound that is already proved.</param>
    public double Raise(double known, double upperBound, double effort)
    {
        if (double.IsInfinity(demands.Main.HeaviestAlone))
            return known;
        if (model.Parts is not null)
            return Raise(demands.Main, own, new BoundTarget.Heaviest(Math.Min(model.MostParts, own.Length), known, upperBound), effort);

        // Penalties seldom add a quarter, so a weight that asks for far fewer parts than are known is left out.
        int most = (int)Math.Min(upperBound, Math.Min(model.MostParts + 1, own.Length));
        Demand[] binding = [.. demands.All.Where(demand => known < most && demands.StockOf(demand) is var stock
            && double.IsFinite(stock.Bound) && 1.25 * demand.Count(stock, int.MaxValue) + 1 >= known)];
        foreach (var demand in binding)
        {
            var stock = demands.StockOf(demand);
            known = Math.Max(known, model.HasDepot || stock.IsMixed
                ? Raise(demand, own, new BoundTarget.Count(stock, known, most), effort / binding.Length)
                : ByGroup(demand, stock, most, effort / binding.Length));
        }
        return known;
    }

    private double ByGroup(Demand demand, FleetLimits stock, int most, double effort)
    {
        var groups = demand.Groups(stock, demands.MostSites);
        double total = groups.Sum(group => group.Count);
        foreach (var (sites, count) in groups.Where(group => group.Sites.Length > 3))
        {
            var target = new BoundTarget.Count(stock, count, Math.Min(sites.Length, count + most - total));
            total += Raise(demand, sites, target, effort * sites.Length / model.SiteCount) - count;
        }
        return total;
    }

    private double Raise(Demand demand, int[] sites, BoundTarget target, double effort)
    {
        if (target.Known >= target.Enough || stop.IsCancellationRequested)
            return target.Known;
        LagrangianRelaxation relaxation = model.HasDepot || target is BoundTarget.Count { FleetLimits.IsMixed: true }
            ? new KForestRelaxation(model, demand.Weight, sites, target, demand.FromDepot)
            : new ClusterRelaxation(model, demand.Weight, sites, target);
        return SubgradientAscent.Raise(relaxation, effort, stop);
    }
}
