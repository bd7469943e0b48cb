using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Evaluation;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>
/// Shares a cover's resources among its regions, so that whatever each makes of its share, together they keep to the problem. A region
/// has the vehicles and the places at depots that its parts hold. What no part holds goes to the region with the heaviest part.
/// </summary>
internal sealed class RegionAllocation(Model model, SearchState state)
{
    private readonly List<Part> parts = state.Parts;

    /// <summary>By part: how many are heavier.</summary>
    private int[] Ranks => field ??= FindRanks();

    /// <param name="members">The region's parts, by their positions in the cover.</param>
    public (Resources Resources, Goal Goal) For(int[] members)
    {
        var goal = new Goal(model.Objective, state.LowerBound) { IsStalled = state.IsStalled };
        if (members.Length == parts.Count)
            return (Resources.Of(model), goal);

        // A region saves as many parts as it can, unless the cover already has as few as are needed.
        bool countIsProved = model.Objective == Objective.Count && parts.Count <= state.LowerBound;
        if (model.Objective == Objective.Count || parts.Count > model.MaxParts)
            goal = goal with { Objective = Objective.Count, Floor = countIsProved ? members.Length : 1 };
        if (!model.LimitsParts)
            return (new Resources(members.Sum(part => parts[part].Sites.Length), null, null), goal);

        int[] held = [.. members.Select(part => Ranks[part]).Order()];
        bool takesSpare = held[0] == 0 && goal.Objective != Objective.Count;
        if (takesSpare)
            held = [.. held, .. Enumerable.Range(parts.Count, model.MaxParts - parts.Count)];
        double[]? vehicles = model.Fleet is { } fleet ? Array.ConvertAll(held, rank => PartLimits.Vehicle(fleet, rank)) : null;
        return (new Resources(held.Length, vehicles, DepotLimits(members, held[0] == 0)), goal);
    }

    private int[]? DepotLimits(int[] members, bool takesSpare)
    {
        if (model.DepotLimits is not { } all)
            return null;
        int[] limits = takesSpare ? [.. all] : new int[all.Length];
        foreach (var part in takesSpare ? parts : [])
            limits[model.Roles.DepotIndex(part.DepotNode)]--;
        foreach (int part in members)
            limits[model.Roles.DepotIndex(parts[part].DepotNode)]++;
        return limits;
    }

    private int[] FindRanks()
    {
        int[] ranks = new int[parts.Count];
        foreach (var (rank, part) in Enumerable.Range(0, parts.Count).OrderByDescending(part => model.Main.Of(parts[part])).Index())
            ranks[part] = rank;
        return ranks;
    }
}
