using Coppice.Solvers.Instances;
using static Coppice.Solvers.InputException;

namespace Coppice.Solvers.Problems;

/// <summary>Turns the names in a problem's main weight, bounds, capacities and service into the weights that parts are judged by.</summary>
internal sealed class WeightResolver(Instance instance, NodeRoles roles)
{
    /// <summary>The widest load that the search is compiled for.</summary>
    public const int MostWeights = 64;

    /// <summary>What a bound may name.</summary>
    private readonly List<Weight> known =
        [.. instance.WeightColumns.Select((weight, column) => new Weight(instance, weight.Name, weight.Unit, column))];
    private readonly List<Weight> weights = [];

    /// <summary>As <see cref="Model.Weights"/>.</summary>
    public Weight[] Resolve(Problem problem)
    {
        var usual = known[Instance.DefaultWeight(instance.WeightColumns)];
        if (problem.Speed is { } speed)
            known.Add(DurationAt(speed, usual));
        known.Add(new Weight(instance, Problem.Sites, Unit.None, Weight.NoColumn));
        weights.Add(problem.Weight is null ? usual : MainWeight(problem.Weight));

        foreach (var (name, bound) in problem.Bounds)
            AddBound(Named(name, "bounds"), bound);
        foreach (var (name, limit) in problem.Capacities)
            AddCapacity(name == Problem.MainWeight ? Problem.DefaultCapacity : name, limit, problem.CoverEdges);
        if (!weights.Exists(weight => weight.IsOnEdges))
            weights.Add(usual);
        foreach (var (name, service) in problem.Service)
            AddService(Named(name, "service"), service);

        if (problem.Speed is not null && IndexOf(Problem.Duration) < 0)
            throw Refuse("speed", "A speed adds the weight 'duration', which nothing uses: bound it (duration=8h) or make it the main weight.");
        return weights.Count <= MostWeights
            ? [.. weights]
            : throw Refuse("capacities", $"A problem may have at most {MostWeights} bounds and capacities together.");
    }

    private int IndexOf(string name) => weights.FindIndex(weight => weight.Name == name);

    private Weight? Known(string name) => known.Find(weight => weight.Name == name)
        ?? known.Find(weight => weight.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private Weight Named(string name, string option)
    {
        var weight = name == Problem.MainWeight ? weights[0] : Known(name);
        if (weight is { IsOnEdges: true } or { CountsSites: true })
            return weight;
        string? column = weight?.Name ?? SiteColumns.Find(instance, name)?.Name;
        throw column is null ? Unknown(name, option) : Refuse(option, $"'{column}' is a column of the sites, and not a weight on edges"
            + (option == "bounds" ? $": limit its sum with --capacity {column}=LIMIT." : ", so no service can be added to it."));
    }

    private InputException Unknown(string name, string option) => Refuse(
        option,
        $"There is no weight '{name}'; the input has {Words.List(known.Select(weight => weight.Name))}."
        + (name == Problem.Duration ? " --speed adds a duration." : ""));

    private Weight MainWeight(string name) => Known(name) switch
    {
        { CountsSites: true } => throw Refuse("weight", "The main weight cannot be 'sites'; to cap a part's sites, give the bound sites=N."),
        { } weight => weight,
        null => SiteColumns.Find(instance, name) is { } column ? OfColumn(column, "weight") : throw Unknown(name, "weight"),
    };

    /// <summary>A plain speed is in distance units an hour, except for most distances in metres, where it is in metres a second.</summary>
    private Weight DurationAt(Quantity speed, Weight distance)
    {
        if (known.Exists(weight => weight.Name == Problem.Duration))
            throw Refuse("speed", "A speed adds the weight 'duration', but the input has one already.");
        var (speedUnit, timeUnit) = distance.Unit switch
        {
            Unit.Metres when speed.Unit == Unit.None && instance.WeightColumns[distance.Column].HasHourlySpeed => (Unit.None, Unit.Hours),
            Unit.Metres => (Unit.MetresPerSecond, Unit.Seconds),
            Unit.Kilometres => (Unit.KilometresPerHour, Unit.Hours),
            _ => (Unit.None, Unit.Hours),
        };
        double value = speed.In(speedUnit) ?? throw Refuse("speed", speedUnit == Unit.None
            ? $"The speed {speed} has a unit, but the input does not say what unit '{distance.Name}' is in: give a plain number, per hour."
            : $"{speed} is not a speed: use km/h, mph or m/s.");
        return value is >= 1 / InstanceLimits.Magnitude and <= InstanceLimits.Magnitude
            ? distance with { Name = Problem.Duration, Unit = timeUnit, Factor = 1 / value }
            : throw Refuse("speed", "The speed must be a finite number above zero.");
    }

    private void AddBound(Weight weight, Quantity bound)
    {
        double value = weight.Convert(bound, "bounds");
        if (weight.CountsSites && (value < 1 || value != Math.Floor(value)))
            throw Refuse("bounds", $"The bound on sites must be a whole number from 1, not {bound}.");
        Limit(weight.CountsSites ? weight with { AtSites = AtEachSite(_ => 1) } : weight, value, "bounds");
    }

    /// <param name="onStreets">Every column of numbers is read as a weight there, so one that is not in use as such may be a capacity.</param>
    private void AddCapacity(string name, Quantity limit, bool onStreets)
    {
        var column = SiteColumns.Find(instance, name);
        var usual = known[Instance.DefaultWeight(instance.WeightColumns)];
        var taken = onStreets ? weights.Where(weight => weight.IsOnEdges).Append(usual).Append(known[^1]) : known;
        if (taken.Any(weight => weight.Name == (column?.Name ?? name)))
            throw Refuse("capacities", $"'{name}' is a weight, which takes --bound; a capacity needs a column of the sites with another name.");
        var demand = OfColumn(
            column ?? throw Refuse("capacities", $"There is no column '{name}' for the capacity; {SiteColumns.Offer(instance)}"), "capacities");
        Limit(demand, demand.Convert(limit, "capacities"), "capacities");
    }

    private void Limit(Weight weight, double bound, string option)
    {
        int index = IndexOf(weight.Name);
        if (index < 0)
            weights.Add(weight with { Bound = bound });
        else
            weights[index] = weights[index].IsBounded ? throw Refuse(option, $"'{weight.Name}' has two {option}.") : weight with { Bound = bound };
    }

    private void AddService(Weight weight, Service service)
    {
        int index = IndexOf(weight.Name);
        if (weight.CountsSites)
            throw Refuse("service", "Service cannot be added to 'sites', where every site counts one.");
        if (index < 0)
            throw Refuse("service", $"Service on '{weight.Name}' would change nothing: bound that weight or make it the main one.");
        if (weights[index].AtSites is not null)
            throw Refuse("service", $"'{weight.Name}' has service twice.");
        weights[index] = weights[index] with { AtSites = Amounts(service, weight) };
    }

    private double[] Amounts(Service service, Weight weight)
    {
        if (service.Amount is { } given)
        {
            double amount = weight.Convert(given, "service");
            return AtEachSite(_ => amount);
        }
        var column = SiteColumns.Find(instance, service.Column ?? "")
            ?? throw Refuse("service", $"The service '{service.Column}' is neither a number nor a column; {SiteColumns.Offer(instance)}");
        return Amounts(column, weight, "service", "service");
    }

    private Weight OfColumn(SiteColumn column, string option)
    {
        var weight = new Weight(instance, column.Name, column.Unit, Weight.NoColumn);
        return weight with { AtSites = Amounts(column, weight, option, option == "weight" ? "the main weight" : "a capacity") };
    }

    /// <summary>A cell is in the unit that it names, else in its column's, else in the weight's own.</summary>
    private double[] Amounts(SiteColumn column, Weight weight, string option, string use) => AtEachSite(site =>
    {
        var amount = SiteColumns.Amount(column, site)
            ?? throw SiteColumns.BadCell(instance, column, site, option, $"{use} needs a number that is not negative");
        if (amount.Unit == Unit.None && (amount with { Unit = column.Unit }).In(weight.Unit) is { } converted)
            amount = converted;
        return weight.Convert(amount, option);
    });

    /// <summary>By node, with zero at those that are no part's own site.</summary>
    private double[] AtEachSite(Func<int, double> amount)
    {
        double[] amounts = new double[instance.NodeCount];
        for (int node = 0; node < amounts.Length; node++)
            amounts[node] = roles.IsSite(node) ? amount(node) : 0;
        return amounts;
    }
}
