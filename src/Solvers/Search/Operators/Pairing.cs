namespace Coppice.Solvers.Search.Operators;

/// <summary>A site and one of its neighbours that a move is to link, with random choices of how. All come from the bits of one draw.</summary>
/// <param name="At">The site's position in its route, <paramref name="Part"/>.</param>
/// <param name="Beside">The neighbour's position in its route, <paramref name="OtherPart"/>.</param>
/// <param name="Way">1 or -1: which way along its route the move goes from the site.</param>
/// <param name="Side">1 or -1: which way it goes from the neighbour.</param>
/// <param name="Spare">Further random bits.</param>
internal readonly record struct Pairing(int Part, int At, int OtherPart, int Beside, int Way, int Side, ulong Spare)
{
    /// <summary>From 0 to 5 and mostly small, by the low sixteen bits.</summary>
    public static int ExtraStops(ulong bits) => (int)((bits & 0xFF) * (bits >> 8 & 0xFF) * 6 >> 16);
}
