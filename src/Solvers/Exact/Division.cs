using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>The best division of a problem's sites into parts, for its objective.</summary>
internal sealed class Division
{
    private readonly Model model;
    private readonly double tolerance;
    private readonly CancellationToken stop;

    /// <summary>One for each depot where their parts are limited. Otherwise one for all, in which each set takes its best depot.</summary>
    private readonly PartTable[] tables;

    /// <param name="tolerance">The factor by which a part may be over a limit.</param>
    /// <param name="searchFrom">Gives the search for a depot's parts, where that is not the usual one.</param>
    public Division(Model model, double tolerance, CancellationToken stop, Func<int, IPartSearch>? searchFrom = null)
    {
        this.model = model;
        this.tolerance = tolerance;
        this.stop = stop;
        var byDepot = model.Depots.DefaultIfEmpty(Part.NoDepot)
            .Select(depot => new LightestParts(model, depot, tolerance, searchFrom?.Invoke(depot), stop)).ToArray();
        tables = model.DepotLimits is null ? [new PartTable(model, byDepot)] : Array.ConvertAll(byDepot, parts => new PartTable(model, [parts]));
    }

    /// <summary>Null where there is no cover.</summary>
    /// <param name="shortest">Whether ties on the heaviest part go to the least total, and not first to the fewest parts.</param>
    public List<Part>? Best(bool shortest)
    {
        var sets = model.Objective == Objective.Heaviest ? Evenest(shortest) : Within(double.MaxValue, fewest: model.Objective == Objective.Count);
        return sets?.OrderBy(each => NodeSets.First(each.Set)).Select(each => each.Table.Build(each.Set)).ToList();
    }

    /// <summary>The reason, where <see cref="Best"/> finds no cover.</summary>
    public string WhyNone()
    {
        double largest = (model.Fleet?[0] ?? double.MaxValue / 2) * tolerance;
        int served = tables.SelectMany(table => table.Weights.Index().Where(set => set.Item <= largest)).Aggregate(0, (all, set) => all | set.Index);
        int[] unserved = [.. model.Sites.Where((_, index) => !NodeSets.Has(served, index))];
        if (unserved.Length > 0)
            return $"No part can serve {ReasonText.Named(model, unserved)}{ReasonText.Within(model)}.";
        if (model.DepotLimits is not null)
            return $"The depots cannot cover the sites{ReasonText.Within(model)} with the parts that each may have.";
        double[] caps = [.. Enumerable.Repeat(largest, model.SiteCount)];
        int needed = FewestSets.Find(tables[0], caps, stop)?.Count ?? model.SiteCount + 1;
        return Shortage.TooFewParts(model, Math.Max(needed, model.MaxParts + 1));
    }

    /// <summary>The heaviest part weighs what some set's part does, so this bisects over those weights.</summary>
    private List<TakenSet>? Evenest(bool shortest)
    {
        double[] values = [.. tables.SelectMany(table => table.Weights).Where(double.IsFinite).Distinct().Order()];
        List<TakenSet>? best = null;
        int high = values.Length;
        for (int low = 0; low < high;)
        {
            int middle = (low + high) / 2;
            if (Within(values[middle], fewest: true) is { } sets)
                (best, high) = (sets, Array.BinarySearch(values, sets.Max(each => each.Table.Weights[each.Set])));
            else
                low = middle + 1;
        }
        return best is not null && shortest ? Within(values[high], fewest: false) : best;
    }

    /// <summary>The least total, or the fewest sets and then the least total, with no part above a cap.</summary>
    private List<TakenSet>? Within(double cap, bool fewest)
    {
        double[] caps = [.. Enumerable.Range(0, model.MaxParts).Select(rank => Math.Min(cap, model.Fleet?[rank] * tolerance ?? cap))];
        return fewest && model.DepotLimits is null
            ? FewestSets.Find(tables[0], caps, stop)
            : new LayeredPartition(tables, model.DepotLimits ?? [model.MaxParts], caps, stop).Find(fewest);
    }
}
