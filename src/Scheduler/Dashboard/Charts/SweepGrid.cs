using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Scheduler.Batches;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;

namespace Coppice.Scheduler.Dashboard.Charts;

/// <summary>The lists of a sweep, from the one that varies slowest to the one that varies fastest.</summary>
internal enum Swept
{
    Instances,
    Bounds,
    Capacities,
    Parts,
    Algorithms,
    Seeds,
}

/// <summary>All that a sweep's chart needs of its request: where each combination lies among the jobs, and the bottom axis.</summary>
internal sealed class SweepGrid
{
    private const int MostPlaces = 120;

    private readonly int[] lengths;

    private SweepGrid(Sweep sweep, int[] lengths, Swept across)
    {
        (this.lengths, Across, Parts, Algorithms) = (lengths, across, sweep.Parts, sweep.Algorithms);
        var common = sweep.Problem is { } json ? ProblemJson.Read(json) : new Problem();
        Capacities = [.. (sweep.Capacities ?? []).Select(value => SweepExpansion.CapacitiesOf(value, common))];
        Measure = Measure.Of(common with
        {
            Bounds = sweep.Bounds is [var bounds, ..] ? SweepExpansion.BoundsOf(bounds).Bounds : common.Bounds,
            Capacities = Capacities is [var limited, ..] ? limited.Capacities : common.Capacities,
            Parts = Parts?[0] ?? common.Parts,
        });
        Places = Chart.Thin([.. Enumerable.Range(0, Length(across))], MostPlaces);
        (Axis, Positions, Names) = across switch
        {
            Swept.Bounds => OfLimits([.. Places.Select(place => SweepExpansion.BoundsOf(sweep.Bounds![place]))], "Bound"),
            Swept.Capacities => OfLimits([.. Places.Select(place => Capacities[place])], "Capacity"),
            Swept.Parts => Numbered([.. Places.Select(place => (double)Parts![place])], "Most parts", parts => $"Parts: {parts}"),
            Swept.Algorithms => Named([.. Places.Select(place => Algorithms![place])], "Algorithm"),
            _ => Named([.. Places.Select(place => $"{sweep.Seeds![place]}")], "Seed"),
        };
    }

    /// <summary>The list along the bottom, which is the first to have several values.</summary>
    public Swept Across { get; }

    /// <summary>What its jobs minimise.</summary>
    public Measure Measure { get; }

    /// <summary>For each entry of the sweep's list, a problem with only those capacities.</summary>
    public IReadOnlyList<Problem> Capacities { get; }

    public IReadOnlyList<int>? Parts { get; }

    public IReadOnlyList<string>? Algorithms { get; }

    /// <summary>Which of that list's values are shown.</summary>
    public IReadOnlyList<int> Places { get; }

    public Axis Axis { get; }

    /// <summary>For each of <see cref="Places"/>, where it is on the axis.</summary>
    public double[] Positions { get; }

    public string[] Names { get; }

    /// <returns>Null where only the instance varies; or where unsuited jobs were left out, so that the rest form no grid.</returns>
    public static SweepGrid? Of(Sweep sweep)
    {
        int[] lengths =
        [
            sweep.Instances.Count, sweep.Bounds?.Count ?? 1, sweep.Capacities?.Count ?? 1, sweep.Parts?.Count ?? 1,
            sweep.Algorithms?.Count ?? 1, sweep.Seeds?.Count ?? 1,
        ];
        int across = Array.FindIndex(lengths, (int)Swept.Bounds, length => length > 1);
        return across < 0 || SweepExpansion.TriesAllAlgorithms(sweep) ? null : new SweepGrid(sweep, lengths, (Swept)across);
    }

    public int Length(Swept list) => lengths[(int)list];

    /// <summary>How many of a list's values there are for each place along the bottom.</summary>
    public int Beside(Swept list) => list == Across ? 1 : Length(list);

    /// <summary>How many jobs lie between one of a list's values and the next.</summary>
    public int Stride(Swept list) => lengths[((int)list + 1)..].Aggregate(1, (product, length) => product * length);

    /// <summary>Bounds, or capacities, have a scale where only one of them changes. Otherwise they are named in turn.</summary>
    /// <param name="problems">Each has only bounds, or only capacities.</param>
    private static (Axis, double[], string[]) OfLimits(List<Problem> problems, string kind)
    {
        var limits = problems.ConvertAll(problem => problem.Capacities.Count > 0 ? problem.Capacities : problem.Bounds);
        var changed = limits.SelectMany(entry => entry.Keys).Distinct()
            .Where(name => limits.DistinctBy(entry => entry.GetValueOrDefault(name, -1)).Count() > 1).ToList();
        if (changed is not [var weight] || !limits.All(entry => entry.ContainsKey(weight)))
            return Named([.. problems.Select(ProblemWords.Limits)], kind == "Bound" ? "Bounds" : "Capacities");
        var unit = limits.Select(entry => entry[weight].Unit).FirstOrDefault(unit => unit != Unit.None);
        string symbol = Quantity.Symbol(unit);
        return Numbered(
            [.. limits.Select(entry => entry[weight].In(unit) ?? entry[weight].Value)],
            $"{kind}{(weight == Problem.MainWeight ? "" : $" on {weight}")}{(unit == Unit.None ? "" : $", {symbol}")}",
            limit => $"{kind} {Words.Amount(limit, unit)}");
    }

    private static (Axis, double[], string[]) Numbered(double[] values, string title, Func<double, string> name) =>
        (Axis.Around(values, values.All(double.IsInteger), steps: 8) with { Title = title }, values, [.. values.Select(name)]);

    private static (Axis, double[], string[]) Named(string[] names, string title) =>
        (Axis.Of(names) with { Title = title }, [.. names.Select((_, place) => (double)place)], names);
}
