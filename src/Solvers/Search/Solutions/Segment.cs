using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>
/// A stretch of a route in the order that it is travelled, summarised so that two join in constant time (Vidal, Crainic, Gendreau and
/// Prins, 2014). A move states its new routes as a few old segments joined, and so needs no change when a load gains a dimension.
/// </summary>
/// <param name="First">Its first stop.</param>
/// <param name="Last">Its last stop.</param>
/// <param name="Load">That of the links between its stops.</param>
internal readonly record struct Segment<TLoad>(int First, int Last, TLoad Load)
    where TLoad : unmanaged, ILoad<TLoad>;
