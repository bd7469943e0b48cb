using Coppice.Solvers;

namespace Coppice.SolverBenchmarks.Limits;

/// <summary>A value for each factor of a problem. Its limits are loose enough for a cover to exist.</summary>
internal sealed record Combination(string[] Values)
{
    /// <summary>On the input "stops", one node in so many is a site.</summary>
    private const int NodesPerStop = 50;

    /// <summary>The start has lost one site in so many, which must be put back.</summary>
    private const int SitesPerNewcomer = 100;

    /// <summary>A value that begins with a dash is an option that is not given.</summary>
    public static string[][] Factors { get; } =
    [
        ["plane", "globe", "network", "stops", "matrix"],
        ["tree", "path", "tour"],
        ["count", "total", "heaviest"],
        ["long", "short"],
        ["-depot", "depot", "10-depots", "1000-depots"],
        ["-limit", "parts", "fleet"],
        .. new[] { "per-depot", "capacity", "service", "any", "directed", "skip-unreachable", "start" }.Select(name => new[] { $"-{name}", name }),
    ];

    public string Input => Values[0];

    public bool IsValid =>
        !(Has("directed") && (Has("tree") || Has("plane") || Has("globe"))) && !(Has("per-depot") && Has("-depot"))
        && !(Has("-limit") && ((Has("heaviest") && Has("-per-depot")) || (Has("total") && Has("-depot"))));

    public bool Has(string value) => Values.Contains(value);

    public override string ToString() => string.Join(' ', Values.Where(value => value[0] != '-'));

    /// <param name="side">That of the square which the nodes fill.</param>
    public Problem On(Instance instance, int side)
    {
        int depotCount = Has("depot") ? 1 : Has("10-depots") ? 10 : Has("1000-depots") ? 1000 : 0;
        string[] shuffled = [.. instance.Ids];
        new Random(1).Shuffle(shuffled);
        int sites = Has("stops") ? shuffled.Length / NodesPerStop : shuffled.Length - depotCount;

        // Long parts are about ten; short ones have about a hundred sites each.
        int parts = Has("long") ? 10 : sites / 100, most = 2 * parts + depotCount;
        double travel = 1.5 * side * Math.Sqrt(sites) / parts, reach = depotCount == 0 ? 0 : 6 * side / Math.Sqrt(depotCount);
        double service = Has("service") ? 0.2 : 0, bound = travel + reach + service * sites / parts;
        Dictionary<string, Quantity> bounds = Has("any") || !(Has("heaviest") || Has("fleet")) ? new() { [""] = bound } : [];
        if (Has("any"))
            bounds[Problem.Sites] = sites / parts;
        return new Problem
        {
            Shape = Enum.Parse<Shape>(Values[1], ignoreCase: true),
            Minimise = Enum.Parse<Objective>(Values[2], ignoreCase: true),
            Bounds = bounds,
            Any = Has("any"),
            Depots = shuffled[..depotCount],
            PerDepot = Has("per-depot") ? DepotLimit.Of(most / depotCount + 1) : null,
            Visit = Has("stops") ? shuffled[^sites..] : [],
            Parts = Has("parts") ? Has("heaviest") && bounds.Count == 0 && !Has("capacity") ? parts : most : null,
            Fleet = Has("fleet") ? [new(bound, parts), new(0.9 * bound, most - parts)] : [],
            Capacities = Has("capacity") ? new Dictionary<string, Quantity> { ["demand"] = 5 * sites / parts } : [],
            Service = Has("service") ? new Dictionary<string, Service> { [""] = Service.Of(service) } : [],
            Directed = Has("directed"),
            SkipUnreachable = Has("skip-unreachable"),
        };
    }

    /// <summary>An earlier result's parts without some of their sites.</summary>
    public static SavedCover Outdated(Result result, Instance instance) => new([.. result.Parts.Select(part => new SavedPart(
        [.. part.Sites.Where(site => site % SitesPerNewcomer > 0).Select(site => instance.Ids[site])],
        [.. part.Edges.Select(edge => (instance.Ids[edge.From], instance.Ids[edge.To]))])
    {
        Depot = part.Depot is { } depot ? instance.Ids[depot] : null,
    })]);
}
