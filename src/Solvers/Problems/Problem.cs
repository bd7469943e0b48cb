using System.Collections.ObjectModel;

namespace Coppice.Solvers;

/// <summary>The question to ask of an instance, and how to answer it.</summary>
public sealed record Problem
{
    /// <summary>The key in <see cref="Bounds"/> and <see cref="Service"/> that stands for the main weight.</summary>
    public const string MainWeight = "";

    /// <summary>The key in <see cref="Bounds"/> that caps the number of a part's own sites.</summary>
    public const string Sites = "sites";

    /// <summary>The column of a capacity that names none.</summary>
    internal const string DefaultCapacity = "demand";

    /// <summary>The weight that a <see cref="Speed"/> adds.</summary>
    internal const string Duration = "duration";

    internal const string DefaultAlgorithm = "auto";

    /// <summary>What a part is; by default a tree.</summary>
    public Shape Shape { get; init; }

    /// <summary>The most that a part may weigh, by the weight's name.</summary>
    public IReadOnlyDictionary<string, Quantity> Bounds { get; init; } = ReadOnlyDictionary<string, Quantity>.Empty;

    /// <summary>Whether one of the bounds is enough for a part. Otherwise all must hold.</summary>
    public bool Any { get; init; }

    /// <summary>The most that a part's own sites may add up to, by the name of a column. These hold even with <see cref="Any"/>.</summary>
    public IReadOnlyDictionary<string, Quantity> Capacities { get; init; } = ReadOnlyDictionary<string, Quantity>.Empty;

    /// <summary>What to make small; by default the count or, with <see cref="Parts"/>, the heaviest part.</summary>
    public Objective? Minimise { get; init; }

    /// <summary>A limited stock of parts with different bounds on the main weight.</summary>
    public IReadOnlyList<FleetEntry> Fleet { get; init; } = [];

    /// <summary>Use at most this many parts. Unless <see cref="Minimise"/> says otherwise, the heaviest is made as light as possible.</summary>
    public int? Parts { get; init; }

    /// <summary>The main weight; by default <c>distance</c>, <c>length</c> or <c>weight</c>, else the instance's first.</summary>
    /// <remarks>It may also be a column of the sites, to even out their loads.</remarks>
    public string? Weight { get; init; }

    /// <summary>What each of a part's own sites adds, by the weight's name.</summary>
    public IReadOnlyDictionary<string, Service> Service { get; init; } = ReadOnlyDictionary<string, Service>.Empty;

    /// <summary>Adds the weight <c>duration</c>, which is distance divided by this.</summary>
    public Quantity? Speed { get; init; }

    /// <summary>The id of the site that every part contains, and where paths and tours start.</summary>
    public string? Depot { get; init; }

    /// <summary>The ids of depots, beside any <see cref="Depot"/>. Each part has one of them, of the solver's choice.</summary>
    public IReadOnlyList<string> Depots { get; init; } = [];

    /// <summary>The most parts that each depot may have.</summary>
    public DepotLimit? PerDepot { get; init; }

    /// <summary>Whether each direction has its own weight, and an arc goes one way only. Otherwise the larger direction counts.</summary>
    public bool Directed { get; init; }

    /// <summary>Whether to leave out the sites that no part can serve, and list them in <see cref="Result.Skipped"/>.</summary>
    public bool SkipUnreachable { get; init; }

    /// <summary>The ids of the nodes to cover; the others may be passed. Empty means all of them.</summary>
    public IReadOnlyList<string> Visit { get; init; } = [];

    /// <summary>Whether a network's edges are what is to be covered, in place of its nodes.</summary>
    public bool CoverEdges { get; init; }

    /// <summary>A column of the nodes, or of the edges if those are covered. Only those whose cell is not blank, zero or false must be.</summary>
    public string? Required { get; init; }

    /// <summary>For trees: straight edges share nothing but their ends, parts share no site, and a tree leaves its depot by one edge.</summary>
    public bool NoCrossing { get; init; }

    /// <summary>One of <see cref="Solver.Algorithms"/>.</summary>
    public string Algorithm { get; init; } = DefaultAlgorithm;

    /// <summary>How long <c>auto</c> searches: by default five seconds; zero only constructs.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>How much <c>auto</c> searches, at a hundred moves each, for a repeatable run in place of a timed one.</summary>
    public long? Iterations { get; init; }

    /// <summary>The seed of the search.</summary>
    public long? Seed { get; init; }

    /// <summary>An earlier cover for <c>auto</c> to improve. It is repaired if sites or bounds have changed.</summary>
    public SavedCover? Start { get; init; }

    /// <summary>The parts of <see cref="Start"/> that stay as they are, by their numbers from 1. Only the other sites are searched.</summary>
    public IReadOnlyList<int> Lock { get; init; } = [];

    /// <summary><see cref="Depot"/> and <see cref="Depots"/> together.</summary>
    internal IReadOnlyList<string> AllDepots => Depot is null ? Depots : [Depot, .. Depots];
}
