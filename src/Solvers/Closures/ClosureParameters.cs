namespace Coppice.Solvers.Closures;

/// <summary>The tuning values of the search on a network with few sites.</summary>
internal static class ClosureParameters
{
    /// <summary>Up to this many terminals, the links to the nearest take about as many searches as the full matrix.</summary>
    public const int AlwaysFull = 64;

    /// <summary>The most terminals for a full matrix, which then takes 32 MB for each weight and reading.</summary>
    public const int MostFull = 2000;

    /// <summary>The most nodes that the searches for a full matrix may settle: about two seconds.</summary>
    public const long MostFullWork = 25_000_000;

    /// <summary>With no full matrix, how many links lead from each site to its nearest, and where directions differ into it from them.</summary>
    public const int Near = 10, NearBefore = 5;

    /// <summary>Every so many sites get links to a few more among their like. More links make travel truer, and each search of them slower.</summary>
    public const int Thinning = 8, Far = 3;

    /// <summary>How many depots get links to and from every site. Each takes a search of the whole network in both directions.</summary>
    public const int MostHubs = 8;

    /// <summary>With fewer nodes for each site, the network itself is about as small as its links would be.</summary>
    public const double LeastNodesPerSite = 1.5;

    /// <summary>How far a junction may be from a site, as a share of a tree's weight, for the search to take it for a site.</summary>
    public const double SteinerShare = 0.1;

    /// <summary>Trees are solved exactly, and not searched for, where that should take no longer than this.</summary>
    public const double SteinerSeconds = 0.3;
}
