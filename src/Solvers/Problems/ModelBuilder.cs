using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Applies a problem to an instance, and refuses in one line whatever has no meaning.</summary>
internal static class ModelBuilder
{
    private const string LostDirections = "This matrix was stored by Coppice 1.0.0, which kept only the larger direction";

    public static Model Build(Instance instance, Problem asked)
    {
        var problem = StatedProblems.Apply(instance, asked);
        ProblemChecks.Check(problem);
        CableChecks.Check(instance, problem);
        instance = Degrees.Settle(instance, problem);
        if (instance is NetworkInstance { HasOneWayRoads: true } && problem.Shape is Shape.Path or Shape.Tour)
            problem = problem with { Directed = true };
        if (problem.Directed && instance is MatrixInstance { HasLostDirections: true })
            throw Refuse("directed", $"{LostDirections}: upload its file again.");

        var streets = EdgeSites.Of(instance, problem);
        var depots = DepotFinder.Find(instance, problem);
        var warnings = Warnings(instance, problem);
        if (streets is not null)
        {
            depots.Roles = EdgeSites.Roles(streets, (NetworkInstance)instance, problem, depots.Roles.Depots);
            warnings = EdgeSites.Warnings(warnings, (NetworkInstance)instance, problem);
            instance = streets.Travelled(problem.Directed);
        }
        var weights = new WeightResolver(instance, depots.Roles).Resolve(problem);
        if (streets is not null)
            weights = Array.ConvertAll(weights, weight => EdgeSites.WithOwnTravel(weight, streets, depots.Roles));
        int[] columns = [.. weights.Where(weight => weight.IsOnEdges).Select(weight => weight.Column).Distinct()];
        var reading = problem.Directed ? instance.Reading(Directions.AsWritten) : instance;
        reading = (reading as NetworkInstance)?.WithMainWeight(columns[0]) ?? reading;

        var model = new Model
        {
            Instance = instance,
            Problem = problem,
            Objective = problem.Minimise ?? (problem.Parts is null ? Objective.Count : Objective.Heaviest),
            Weights = weights,
            Streets = streets,
            Roles = depots.Roles,
            DepotIds = depots.Ids,
            DepotLimits = depots.Limits,
            Fleet = problem.Fleet.Count == 0 ? null : Vehicles(problem.Fleet, weights[0], instance.NodeCount),
            ChoosesArcs = reading is NetworkInstance network && network.HasArcsToChoose(columns),
            OverstatesTravel = instance.DirectionsDiffer && streets is null && !problem.Directed && problem.Shape.IsRoute(),
            Warnings = [.. warnings],
        }.On(reading);
        if (model is { Objective: Objective.Total, Main.IsOnEdges: false })
            throw Refuse("minimise", $"Every cover has the same total of '{model.Main.Name}': leave --weight out, or minimise the heaviest part.");
        model = model with { Warnings = [.. model.Warnings, .. DistrictWarnings.Of(model)] };
        return problem.SkipUnreachable ? WithoutUnreachable(model) : model;
    }

    private static IEnumerable<string> Warnings(Instance instance, Problem problem)
    {
        foreach (string warning in instance.Warnings.Where(warning => !(problem.Directed && DirectionWarnings.Includes(warning))))
            yield return warning;
        foreach (string warning in StatedProblems.NotApplied(instance, problem))
            yield return warning;
        if (instance is MatrixInstance { HasLostDirections: true } && problem.Shape.IsRoute())
            yield return $"{LostDirections}, so lower bounds leave travel out: upload its file again.";
        if (problem is { Minimise: Objective.Total, AllDepots.Count: 0, Parts: null, Fleet.Count: 0 })
            yield return "With no depot and no limit on the parts, the total is least with each site alone: give --depot or --parts.";

        // These are not refused, so that one sweep can run named algorithms beside the search.
        if (problem is { Algorithm: not Problem.DefaultAlgorithm } and not { TimeLimit: null, Iterations: null, Seed: null })
            yield return $"{problem.Algorithm} does not search, so a time limit, iterations or a seed has no effect on it.";
    }

    private static double[] Vehicles(IReadOnlyList<FleetEntry> fleet, Weight main, int most)
    {
        if (fleet.Any(entry => entry.Count < 1))
            throw Refuse("fleet", "Each count in the fleet must be at least 1.");
        return [.. fleet
            .Select(entry => (Bound: main.Convert(entry.Bound, "fleet"), entry.Count))
            .OrderByDescending(entry => entry.Bound)
            .SelectMany(entry => Enumerable.Repeat(entry.Bound, entry.Count))
            .Take(most)];
    }

    /// <summary>Where no site can be served there is nothing to plan, so none is skipped and the solve says why it has no cover.</summary>
    private static Model WithoutUnreachable(Model model)
    {
        SkippedSite[] skipped = [.. Reachability.ForSkipping(model).Obstacles().Append(DetachedPieces.Of(model))
            .SelectMany(obstacle => obstacle.Sites.Select(site => (Site: site, Obstacle: obstacle)))
            .DistinctBy(each => each.Site).OrderBy(each => each.Site)
            .Select(each => new SkippedSite(each.Site, Words.Capital(each.Obstacle.Explain(each.Site)) + "."))];
        return skipped.Length == 0 || skipped.Length == model.SiteCount
            ? model
            : model.Without(skipped.Select(each => each.Site), model.Depots) with { Skipped = skipped };
    }
}
