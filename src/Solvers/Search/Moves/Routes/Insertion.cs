namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>A place at which a site that was taken out may be put back.</summary>
internal struct Insertion<TLoad>
{
    /// <summary>For <see cref="After"/>, until a place is found.</summary>
    public const int Nowhere = -1;

    /// <summary>What it adds to its route's load.</summary>
    public TLoad Added;

    /// <summary>What it adds to the penalised cost.</summary>
    public double Change;

    /// <summary>The site, turned or not; and the node of the <see cref="RouteOverlay{TLoad}"/> that it is to follow.</summary>
    public int Stop, After;
}
