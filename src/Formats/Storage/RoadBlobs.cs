using Coppice.Formats.Roads;
using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>
/// Maps and the stops on them, inside a stored instance. A map is stored with its speeds and a stop with its place on a road, so that
/// a later change to the profiles or to snapping changes no stored instance.
/// </summary>
internal static class RoadBlobs
{
    public static void WriteMap(BlobWriter blob, RoadMap map, TravelMode mode)
    {
        blob.Count((int)mode);
        blob.Array<double>(map.Points.X).Array<double>(map.Points.Y).Flag(map.Points.IsGeographic);
        blob.Array<int>(map.Starts).Array<int>(map.Nodes).List(map.Passages, byWay => blob.Array<Passage>(byWay));
        blob.Texts(map.WayIds);
        blob.Columns(map.Columns, ids: null);
        blob.Flag(map.HasScale);
        if (blob.Flag(map.OsmIds is not null))
            blob.Array<long>(map.OsmIds);
    }

    public static NetworkInstance ReadMap(BlobReader blob, string[] warnings)
    {
        var mode = (TravelMode)blob.Count();
        var points = new Layout(blob.Array<double>(), blob.Array<double>(), blob.Flag());
        int[] starts = blob.Array<int>();
        int ways = starts.Length - 1;
        var map = new RoadMap(points, starts, blob.Array<int>(), blob.List(blob.Array<Passage>), blob.Texts(ways), blob.Columns(ways, ids: null))
        {
            HasScale = blob.Flag(),
            OsmIds = blob.Flag() ? blob.Array<long>() : null,
        };
        return RoadNetwork.Of(map, mode, warnings);
    }

    public static void WriteSnaps(BlobWriter blob, SnappedStops snapped)
    {
        blob.List(snapped.Snaps, snap => blob.Value(snap.Road).Value(snap.Along).Value(snap.Offset));
        blob.Count(snapped.Travel is { } mode ? 1 + (int)mode : 0);
        blob.Value(snapped.Limit).Count((int)snapped.Unit);
    }

    public static NetworkInstance ReadSnaps(BlobReader blob, PointInstance stops, NetworkInstance roads, string[] warnings)
    {
        var snapped = new SnappedStops(
            stops,
            blob.List(() => new Snap(blob.Value<int>(), blob.Value<double>(), blob.Value<double>())),
            blob.Count() is > 0 and int mode ? (TravelMode)(mode - 1) : null,
            blob.Value<double>(),
            (Unit)blob.Count());
        return StopNetwork.Of(RoadNetwork.For(roads, snapped.Travel), snapped, warnings);
    }
}
