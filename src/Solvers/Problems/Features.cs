namespace Coppice.Solvers.Problems;

/// <summary>
/// What a problem uses. Each algorithm, construction, move and lower bound lists the features that it is right for, and is not used
/// on a problem with any other. So a new feature inherits no proof: give it a flag of its own, outside the groups at the end, and
/// add it to each list as that code is shown to handle it.
/// </summary>
[Flags]
internal enum Features
{
    None = 0,
    Trees = 1 << 0,
    Paths = 1 << 1,
    Tours = 1 << 2,

    /// <summary>One depot or more.</summary>
    Depot = 1 << 3,
    Service = 1 << 4,

    /// <summary>At most so many parts are asked for.</summary>
    PartLimit = 1 << 5,
    Fleet = 1 << 6,

    /// <summary>A part needs to meet only one of several bounds.</summary>
    AnyBound = 1 << 7,
    SeveralDepots = 1 << 8,
    DepotLimits = 1 << 9,
    Capacities = 1 << 10,

    /// <summary>The main weight is a column of the sites, to which edges add nothing.</summary>
    MainWeightOnSites = 1 << 11,
    Directed = 1 << 12,

    /// <summary>Some nodes may be neither sites nor depots, so that parts may pass them and need not.</summary>
    OptionalNodes = 1 << 13,

    /// <summary>Between some two nodes no one arc is the lightest in all the weights that count.</summary>
    ParallelArcs = 1 << 14,
    MinimiseCount = 1 << 15,
    MinimiseHeaviest = 1 << 16,
    MinimiseTotal = 1 << 17,

    /// <summary>The sites are a network's edges.</summary>
    EdgeSites = 1 << 18,
    Districts = 1 << 19,
    NoCrossing = 1 << 20,

    Routes = Paths | Tours,
    Shapes = Trees | Routes,
    Objectives = MinimiseCount | MinimiseHeaviest | MinimiseTotal,
    Depots = Depot | SeveralDepots | DepotLimits,

    /// <summary>The ways to limit a part's sums, or the number of parts.</summary>
    Limits = Service | PartLimit | Fleet | AnyBound | Capacities | MainWeightOnSites,
}
