namespace Coppice.Solvers.Instances;

/// <summary>Where a stop joins a road.</summary>
/// <param name="Road">The road's number in its network; -1 for a stop that is too far from any.</param>
/// <param name="Along">The number of the road's straight pieces that lie before the place, with the share of the next as its fraction.</param>
/// <param name="Offset">How far the stop is from the place: in metres, or on a plane of no known unit in its own.</param>
internal readonly record struct Snap(int Road, double Along, double Offset)
{
    public bool IsStranded => Road < 0;
}

/// <summary>
/// The stops that were placed on a network of roads. They are its first nodes and its only sites; the other nodes are junctions.
/// </summary>
/// <param name="Stops">As their own file gives them.</param>
/// <param name="Snaps">By stop.</param>
/// <param name="Travel">Null where the roads are a plain network, which knows no modes.</param>
/// <param name="Limit">The furthest that a stop was allowed to move.</param>
/// <param name="Unit">That of the offsets and the limit.</param>
internal sealed record SnappedStops(PointInstance Stops, Snap[] Snaps, TravelMode? Travel, double Limit, Unit Unit)
{
    public int Count => Snaps.Length;

    public bool IsStranded(int node) => node < Count && Snaps[node].IsStranded;

    /// <summary>"42 m", "3.1 km".</summary>
    public string Length(double offset) =>
        Unit == Unit.None ? Words.Figure(offset) : offset < 1000 ? $"{Words.Figure(Math.Round(offset))} m" : $"{Words.Figure(offset / 1000)} km";

    /// <summary>Why a stop has joined no road, as a clause.</summary>
    public string WhyStranded(int stop) =>
        $"it is {Length(Snaps[stop].Offset)} from the nearest usable road, and --snap-within is {Length(Limit)}";
}
