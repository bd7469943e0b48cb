namespace Coppice.Solvers.Instances;

/// <summary>Who travels on a map's roads. The numbers are stored.</summary>
internal enum TravelMode
{
    Car,
    Bike,
    Foot,
}

/// <summary>How fast one mode of travel goes along a way and against it, in km/h; zero where it may not.</summary>
internal readonly record struct Passage(float Forward, float Backward)
{
    public bool IsOpen => Forward > 0 || Backward > 0;
}

/// <summary>The ways of a map file, with what each mode of travel may do on them. A network for one mode is made from it.</summary>
/// <param name="Points">The ways' points, one way after another.</param>
/// <param name="Starts">Where each way begins among the points, and then where the last one ends.</param>
/// <param name="Nodes">By point: a number that equal points share, from zero. Ways meet where they have the same.</param>
/// <param name="Passages">By <see cref="TravelMode"/> and way.</param>
internal sealed record RoadMap(Layout Points, int[] Starts, int[] Nodes, Passage[][] Passages, TextColumn WayIds, IReadOnlyList<SiteColumn> Columns)
{
    public int WayCount => Starts.Length - 1;

    /// <summary>By node: OpenStreetMap's id. Null for a file of lines.</summary>
    public long[]? OsmIds { get; init; }

    /// <summary>Whether lengths are known in km: on the globe, or in a plane of metres. Otherwise there are no durations.</summary>
    public bool HasScale { get; init; } = true;
}
