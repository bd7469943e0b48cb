using System.Runtime.CompilerServices;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// The two directions in which a street may be served. A route's stop is a depot, a site, or a site that is turned round, which is
/// numbered after the depots. A stretch that is reversed has its stops turned. Sites that are nodes have no direction, and are never turned.
/// </summary>
/// <param name="opposites">By stop plus one: the stop for the other direction, or itself. Null where sites are nodes.</param>
/// <param name="firstTurned">The stop that is site zero turned round.</param>
internal readonly struct Turns(int[]? opposites, int firstTurned)
{
    public bool Exist => opposites is not null;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int stop) => opposites is null ? stop : opposites[stop + 1];

    /// <summary>The site that a stop serves. Any other stop stays as it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SiteOf(int stop) => stop >= firstTurned ? stop - firstTurned : stop;
}
