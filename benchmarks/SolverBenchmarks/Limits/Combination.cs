using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.SolverBenchmarks.Limits;

/// <summary>A value for each factor of a problem. Its limits are loose enough for a cover to exist.</summary>
internal sealed record Combination(string[] Values)
{
    /// <summary>On the input "stops", one node in so many is a site.</summary>
    private const int NodesPerStop = 50;

    /// <summary>The start has lost one site in so many, which must be put back.</summary>
    private const int SitesPerNewcomer = 100;

    /// <summary>Cables from a depot are refused on larger inputs.</summary>
    private const int MostCablesWithDepot = 20_000;

    /// <summary>A value that begins with a dash is an option that is not given.</summary>
    public static string[][] Factors { get; } =
    [
        ["plane", "globe", "network", "stops", "streets", "matrix"],
        ["tree", "path", "tour", "district", "cables"],
        ["count", "total", "heaviest"],
        ["long", "short"],
        ["-depot", "depot", "10-depots", "1000-depots"],
        ["-limit", "parts", "fleet"],
        .. new[] { "per-depot", "capacity", "service", "any", "directed", "skip-unreachable", "start" }.Select(name => new[] { $"-{name}", name }),
    ];

    public string Input => Values[0];

    public int MostNodes => Has("cables") && !Has("-depot") ? MostCablesWithDepot : Has("matrix") ? InstanceLimits.MatrixSites : int.MaxValue;

    /// <summary>On a network a depot has few edges, each for one district at most, so districts there have many depots or none.</summary>
    public bool IsValid =>
        !(Has("directed") && (!IsRoute || IsOfPoints)) && !(Has("cables") && !IsOfPoints) && !(Has("streets") && Has("tree"))
        && !(Has("district") && !IsOfPoints && !Has("matrix") && (Has("depot") || Has("10-depots")))
        && !(Has("per-depot") && Has("-depot"))
        && !(Has("-limit") && ((Has("heaviest") && Has("-per-depot")) || (Has("total") && Has("-depot"))));

    private bool IsRoute => Has("path") || Has("tour");

    private bool IsOfPoints => Has("plane") || Has("globe");

    public bool Has(string value) => Values.Contains(value);

    public override string ToString() => string.Join(' ', Values.Where(value => value[0] != '-'));

    /// <param name="side">That of the square which the nodes fill.</param>
    public Problem On(Instance instance, int side)
    {
        int depotCount = Has("depot") ? 1 : Has("10-depots") ? 10 : Has("1000-depots") ? 1000 : 0;
        string[] shuffled = [.. instance.Ids];
        new Random(1).Shuffle(shuffled);
        int sites = Has("stops") ? shuffled.Length / NodesPerStop : Has("streets") ? 2 * shuffled.Length : shuffled.Length - depotCount;

        // Long parts are about ten; short ones have about a hundred sites each.
        int parts = Has("long") ? 10 : sites / 100, most = 2 * parts + depotCount;
        double travel = 1.5 * (Has("streets") ? sites : side * Math.Sqrt(sites)) / parts;
        double reach = depotCount == 0 ? 0 : 6 * side / Math.Sqrt(depotCount);
        double service = Has("service") ? 0.2 : 0, bound = travel + reach + service * sites / parts;
        Dictionary<string, Quantity> bounds = Has("any") || !(Has("heaviest") || Has("fleet")) ? new() { [""] = bound } : [];
        if (Has("any"))
            bounds[Problem.Sites] = sites / parts;
        return new Problem
        {
            Shape = Has("cables") ? Shape.Tree : Enum.Parse<Shape>(Values[1], ignoreCase: true),
            NoCrossing = Has("cables"),
            CoverEdges = Has("streets"),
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
    public static SavedCover Outdated(Result result, Instance instance)
    {
        var siteIds = Solver.SiteIds(instance, result);
        return new SavedCover([.. result.Parts.Select(part => new SavedPart(
            [.. part.Sites.Where(site => site % SitesPerNewcomer > 0).Select(site => siteIds[site])],
            [.. part.Edges.Select(edge => (instance.Ids[edge.From], instance.Ids[edge.To]))])
        {
            Depot = part.Depot is { } depot ? instance.Ids[depot] : null,
        })]);
    }
}
