using Coppice.Solvers.Blobs;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>
/// What the slower arguments have proved of one problem, and the multipliers and prizes at which they left off, so that more effort
/// goes on from there.
/// </summary>
internal sealed class BoundMemory
{
    private readonly SortedDictionary<string, double[]> kept = new(StringComparer.Ordinal);

    public double Proved { get; set; }

    public static BoundMemory Read(BlobReader blob)
    {
        var memory = new BoundMemory { Proved = blob.Value<double>() };
        foreach (var (name, values) in blob.List(() => (blob.Text(), blob.Array<double>())))
            memory.Keep(name, values);
        return memory;
    }

    public BlobWriter Write(BlobWriter blob) => blob.Value(Proved).List(kept, each =>
    {
        blob.Text(each.Key);
        blob.Array<double>(each.Value);
    });

    /// <summary>Null if nothing of that name and length was kept.</summary>
    public double[]? Recall(string name, int length) => kept.TryGetValue(name, out double[]? values) && values.Length == length ? [.. values] : null;

    public void Keep(string name, double[] values) => kept[name] = values;
}
