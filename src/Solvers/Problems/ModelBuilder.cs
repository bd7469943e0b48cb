using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Applies a problem to an instance, and refuses in one line whatever has no meaning.</summary>
internal static class ModelBuilder
{
    private const string Duration = "duration";

    public static Model Build(Instance instance, Problem problem)
    {
        CheckOptions(problem);
        instance = Degrees.Settle(instance, problem);
        List<Weight> known = Known(instance, problem.Speed);
        Weight main = problem.Weight is null ? known[Instance.DefaultWeight(instance.WeightColumns)] : Named(known, problem.Weight, "weight");
        if (main.CountsSites)
            throw Refuse("weight", "The main weight is a weight on edges; to cap a part's sites, give the bound sites=N.");
        if (instance is NetworkInstance network)
            instance = network.WithMainWeight(main.Column);

        int depot = FindDepot(instance, problem.Depot);
        List<Weight> weights = [main];
        foreach (var (name, bound) in problem.Bounds)
            AddBound(weights, name == Problem.MainWeight ? main : Named(known, name, "bounds"), bound);
        foreach (var (name, service) in problem.Service)
            AddService(weights, name == Problem.MainWeight ? main : Named(known, name, "service"), service, depot);
        if (problem.Speed is not null && !weights.Exists(weight => weight.Name == Duration))
            throw Refuse("speed", "A speed adds the weight 'duration', which nothing uses: bound it (duration=8h) or make it the main weight.");

        return new Model
        {
            Instance = instance,
            Problem = problem,
            Weights = [.. weights.Select(weight => weight with
            {
                Instance = instance,
                Services = weight.CountsSites ? SiteServices.Same(instance.SiteCount, 1, depot) : weight.Services,
            })],
            Fleet = problem.Fleet.Count == 0 ? null : Stock(problem.Fleet, main, instance.SiteCount),
            Depot = depot,
        };
    }

    /// <summary>A quantity in a weight's own unit.</summary>
    public static double Convert(Quantity quantity, Weight weight, string option)
    {
        if (quantity.Value is not (>= 0 and <= InstanceLimits.Magnitude))
            throw Refuse(option, $"{quantity} cannot be used for '{weight.Name}': give a finite number that is not negative.");
        return quantity.In(weight.Unit) ?? throw Refuse(option, weight.Unit == Unit.None
            ? $"{quantity} has a unit, but the input does not say what unit '{weight.Name}' is in: give a plain number, or --unit."
            : $"{quantity} cannot be used for '{weight.Name}', which is in {Quantity.Symbol(weight.Unit)}.");
    }

    private static void CheckOptions(Problem problem)
    {
        if (!Enum.IsDefined(problem.Shape))
            throw Refuse("shape", "The shape must be tree, path or tour.");
        if (problem.Bounds.Count == 0 && problem.Fleet.Count == 0 && problem.Parts is null)
            throw Refuse("bounds", "No bound is given: say how much a part may weigh (--bound, --fleet) or how many there are (--parts).");
        if (problem.Any && problem.Bounds.Count == 0)
            throw Refuse("any", "--any chooses among bounds, and none is given.");
        if (problem.Parts < 1)
            throw Refuse("parts", "The number of parts must be at least 1.");
        if (problem.TimeLimit < TimeSpan.Zero)
            throw Refuse("timeLimitSeconds", "The time limit cannot be negative.");
        if (problem.Iterations < 0)
            throw Refuse("iterations", "The number of iterations cannot be negative.");
        if (problem.Iterations is not null && problem.TimeLimit is not null)
            throw Refuse("iterations", "Give iterations or a time limit, not both: a run that the clock can stop does not repeat.");
    }

    private static List<Weight> Known(Instance instance, Quantity? speed)
    {
        List<Weight> known = [.. instance.WeightColumns.Select((weight, column) => new Weight(instance, weight.Name, weight.Unit, column, 1))];
        if (speed is { } given)
            known.Add(DurationAt(given, known));
        known.Add(new Weight(instance, Problem.Sites, Unit.None, -1, 1));
        return known;
    }

    /// <summary>A plain speed is in metres a second where distances are in metres, and otherwise in distance units an hour.</summary>
    private static Weight DurationAt(Quantity speed, List<Weight> known)
    {
        if (known.Exists(weight => weight.Name == Duration))
            throw Refuse("speed", "A speed adds the weight 'duration', but the input has one already.");
        Weight distance = known[Instance.DefaultWeight(known[0].Instance.WeightColumns)];
        var (speedUnit, timeUnit) = distance.Unit switch
        {
            Unit.Metres => (Unit.MetresPerSecond, Unit.Seconds),
            Unit.Kilometres => (Unit.KilometresPerHour, Unit.Hours),
            _ => (Unit.None, Unit.Hours),
        };
        double value = speed.In(speedUnit) ?? throw Refuse("speed", speedUnit == Unit.None
            ? $"The speed {speed} has a unit, but the input does not say what unit '{distance.Name}' is in: give a plain number, per hour."
            : $"{speed} is not a speed: use km/h, mph or m/s.");
        return value is >= 1 / InstanceLimits.Magnitude and <= InstanceLimits.Magnitude
            ? distance with { Name = Duration, Unit = timeUnit, Factor = 1 / value }
            : throw Refuse("speed", "The speed must be a finite number above zero.");
    }

    private static Weight Named(List<Weight> known, string name, string option) =>
        known.Find(weight => weight.Name == name)
        ?? known.Find(weight => weight.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw Refuse(option, $"There is no weight '{name}'; the input has {Words.List(known.Select(weight => weight.Name))}."
            + (name == Duration ? " --speed adds a duration." : ""));

    private static int FindDepot(Instance instance, string? id)
    {
        if (id is null)
            return -1;
        int depot = instance.NodeIds.IndexOf(id);
        if (depot < 0)
            throw Refuse("depot", $"The depot '{id}' is not one of the sites, whose ids begin {Words.List(instance.Ids.Take(3))}.");
        return instance.SiteCount > 1 ? depot : throw Refuse("depot", $"The depot '{id}' is the only site, so there is nothing to cover.");
    }

    private static void AddBound(List<Weight> weights, Weight weight, Quantity bound)
    {
        double value = Convert(bound, weight, "bounds");
        if (weight.CountsSites && (value < 1 || value != Math.Floor(value)))
            throw Refuse("bounds", $"The bound on sites must be a whole number from 1, not {bound}.");
        int index = weights.FindIndex(other => other.Name == weight.Name);
        if (index < 0)
            weights.Add(weight with { Bound = value });
        else
            weights[index] = weights[index].IsBounded ? throw Refuse("bounds", $"'{weight.Name}' has two bounds.") : weight with { Bound = value };
    }

    private static void AddService(List<Weight> weights, Weight weight, Service service, int depot)
    {
        int index = weights.FindIndex(other => other.Name == weight.Name);
        if (weight.CountsSites)
            throw Refuse("service", "Service cannot be added to 'sites', where every site counts one.");
        if (index < 0)
            throw Refuse("service", $"Service on '{weight.Name}' would change nothing: bound that weight or make it the main one.");
        if (weights[index].Services is not null)
            throw Refuse("service", $"'{weight.Name}' has service twice.");
        weights[index] = weights[index] with { Services = SiteServices.Of(service, weight, depot) };
    }

    private static double[] Stock(IReadOnlyList<FleetEntry> fleet, Weight main, int siteCount)
    {
        if (fleet.Any(entry => entry.Count < 1))
            throw Refuse("fleet", "Each count in the fleet must be at least 1.");
        return [.. fleet
            .Select(entry => (Bound: Convert(entry.Bound, main, "fleet"), entry.Count))
            .OrderByDescending(entry => entry.Bound)
            .SelectMany(entry => Enumerable.Repeat(entry.Bound, entry.Count))
            .Take(siteCount)];
    }
}
