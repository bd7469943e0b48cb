using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>A network's arcs, inside a stored instance.</summary>
internal static class ArcsBlob
{
    public static void Write(BlobWriter blob, Arcs arcs)
    {
        blob.Count(arcs.Count);
        blob.Raw<int>(arcs.From);
        blob.Raw<int>(arcs.To);
        blob.List(arcs.Weights, values => blob.Raw<double>(values));
        blob.Flag(arcs.AreTwoWay);
        if (blob.Flag(arcs.Ids is not null))
            blob.Texts(arcs.Ids!);
        blob.Columns(arcs.Columns, ids: null);
        blob.Flag(arcs.AreFromOpenStreetMap);
        if (blob.Flag(arcs.Bends is not null))
            blob.Array<double>(arcs.Bends!.X).Array<double>(arcs.Bends.Y).Array<int>(arcs.Bends.First).Array<int>(arcs.Bends.Counts);
    }

    public static Arcs Read(BlobReader blob)
    {
        int count = blob.Count();
        var arcs = new Arcs(blob.Raw<int>(count).ToArray(), blob.Raw<int>(count).ToArray(), blob.List(() => blob.Raw<double>(count).ToArray()));
        if (blob.Version >= 2)
            arcs = arcs with { AreTwoWay = blob.Flag(), Ids = blob.Flag() ? blob.Texts(count) : null };
        return blob.Version < 3 ? arcs : arcs with
        {
            Columns = blob.Columns(count, ids: null),
            AreFromOpenStreetMap = blob.Flag(),
            Bends = blob.Flag() ? new Bends(blob.Array<double>(), blob.Array<double>(), blob.Array<int>(), blob.Array<int>()) : null,
        };
    }
}
