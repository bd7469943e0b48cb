namespace Coppice.Solvers.Problems;

/// <summary>Joins what an input file says about the problem with what the user asks.</summary>
internal static class StatedProblems
{
    /// <summary>The file's own problem if the user sets no limit at all; otherwise the user's.</summary>
    public static Problem Apply(Instance instance, Problem problem)
    {
        if (instance.Stated is not { } stated)
            return problem;
        if (!stated.IsRouting)
            return problem.AllDepots.Count > 0 ? problem : problem with { Depots = stated.Depots };
        if (problem is not { Bounds.Count: 0, Capacities.Count: 0, Fleet.Count: 0, Parts: null, PerDepot: null, AllDepots.Count: 0 })
            return problem;

        problem = problem with
        {
            Shape = problem is { Shape: Shape.Tree, NoCrossing: false } ? Shape.Tour : problem.Shape,
            Depots = stated.Depots,
            Capacities = stated.Capacity is { } capacity ? One<Quantity>(Problem.DefaultCapacity, capacity) : problem.Capacities,
            Parts = stated.Vehicles,
            Minimise = problem.Minimise ?? Objective.Total,
            Directed = problem.Directed || (instance.DirectionsDiffer && problem.Shape != Shape.District),
        };
        if (stated.Distance is not { } limit)
            return problem;
        if (stated.Service is not { } service)
            return problem with { Bounds = One<Quantity>(Problem.MainWeight, limit) };

        // Service counts towards the limit and not the total, so it goes on a duration that otherwise equals the distance.
        return problem with
        {
            Speed = 1,
            Bounds = One<Quantity>(Problem.Duration, limit),
            Service = One(Problem.Duration, Quantity.TryParse(service, out var amount) ? Service.Of(amount) : Service.FromColumn(service)),
        };
    }

    /// <summary>A warning that names, by VRPLIB's keywords, what the file states and the problem leaves out.</summary>
    public static IEnumerable<string> NotApplied(Instance instance, Problem problem)
    {
        if (instance.Stated is not { IsRouting: true } stated)
            yield break;
        if (stated.Capacity is { } capacity && problem.Capacities.Count == 0)
            yield return $"The file's CAPACITY of {Words.Number(capacity)} is not applied; --capacity applies one.";
        if (stated.Distance is { } limit && !problem.Bounds.Values.Any(bound => bound.Value <= limit))
            yield return $"The file's DISTANCE limit of {Words.Number(limit)} is not applied; --bound applies one.";
        if (stated is { Distance: not null, Service: not null } && problem.Service.Count == 0)
            yield return "The file's SERVICE_TIME is not applied; --service applies one.";
        if (stated.Vehicles is { } vehicles && problem is { Parts: null, Fleet.Count: 0, PerDepot: null })
            yield return $"The file's limit of {vehicles} VEHICLES is not applied; --parts applies one.";
        if (problem.AllDepots.Count == 0)
            yield return $"The file's DEPOT_SECTION is not applied; --depot names a depot, such as {stated.Depots[0]}.";
    }

    private static Dictionary<string, T> One<T>(string name, T value) => new() { [name] = value };
}
