namespace Coppice.Solvers.Instances;

/// <summary>
/// The points that each arc passes between its two ends, in the coordinates of the network's layout. An arc's points are a run of the
/// two arrays, so the two directions of a road share theirs, and so do the pieces into which stops cut it.
/// </summary>
/// <param name="First">By arc: the index of the first point after its start.</param>
/// <param name="Counts">By arc: how many points it passes; negative where their indexes fall.</param>
internal sealed record Bends(double[] X, double[] Y, int[] First, int[] Counts)
{
    public int CountOf(int arc) => Math.Abs(Counts[arc]);

    /// <summary>The index of one of an arc's points, counted from its start.</summary>
    public int At(int arc, int position) => First[arc] + (Counts[arc] < 0 ? -position : position);
}
