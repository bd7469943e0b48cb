using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>An instance as it is stored. Equal instances give equal bytes, so the bytes' hash can be the instance's id.</summary>
internal static class InstanceBlob
{
    private const char Kind = 'I';

    /// <summary>
    /// Version 2 added the unit of points, a matrix's two directions, the arcs' ids, and the problem that a file states. Version 3 added
    /// the arcs' columns and bends, maps, and stops on roads.
    /// </summary>
    private const byte Version = 3;
    private const int Points = 0, Matrix = 1, Network = 2;

    /// <summary>Stored with a weight's unit, above all the units' numbers.</summary>
    private const int HourlySpeedBit = 64;

    /// <summary>What a blob holds: a whole instance, a map from which a network is made, or stops with their places on stored roads.</summary>
    private const int Whole = 0, Map = 1, Stops = 2;

    /// <param name="roadsId">For stops on roads: the id under which the roads are stored. They are not stored again.</param>
    public static byte[] Write(Instance instance, string? roadsId = null)
    {
        var blob = new BlobWriter(Kind, Version);
        if (instance.Snapped is { } snapped)
        {
            blob.Count(Stops);
            blob.List(instance.Warnings, blob.Text).Text(roadsId ?? throw new ArgumentNullException(nameof(roadsId)));
            WriteWhole(blob, snapped.Stops);
            RoadBlobs.WriteSnaps(blob, snapped);
        }
        else if (instance is NetworkInstance { Map: var (map, mode) })
        {
            blob.Count(Map);
            blob.List(instance.Warnings, blob.Text);
            RoadBlobs.WriteMap(blob, map, mode);
            blob.Columns(instance.SiteColumns, ids: null);
        }
        else
        {
            blob.Count(Whole);
            WriteWhole(blob, instance);
        }
        return blob.ToArray();
    }

    /// <param name="roads">For stops on roads: the stored instance whose id the blob was written with.</param>
    /// <exception cref="InvalidDataException">The blob is not an instance, or is from a later version.</exception>
    public static Instance Read(byte[] bytes, Instance? roads = null)
    {
        var blob = new BlobReader(bytes, Kind, Version);
        int content = blob.Version >= 3 ? blob.Count() : Whole;
        if (content == Whole)
            return ReadWhole(blob);
        string[] warnings = blob.List(blob.Text);
        if (content == Map)
        {
            var network = RoadBlobs.ReadMap(blob, warnings);
            return network.WithColumns(blob.Columns(network.NodeCount, ids: null));
        }
        string roadsId = blob.Text();
        return RoadBlobs.ReadSnaps(
            blob, (PointInstance)ReadWhole(blob),
            roads as NetworkInstance ?? throw new InvalidDataException($"The stored stops lack their roads, the instance {roadsId}."), warnings);
    }

    private static void WriteWhole(BlobWriter blob, Instance instance)
    {
        blob.Count(instance.NodeCount);
        blob.Texts(instance.NodeIds);
        blob.List(instance.Warnings, blob.Text);
        blob.Columns(instance.SiteColumns, instance.NodeIds);
        if (blob.Flag(instance.Stated is not null))
            Write(blob, instance.Stated!);
        blob.Count(instance switch { PointInstance => Points, MatrixInstance => Matrix, _ => Network });
        if (instance is PointInstance points)
        {
            blob.Count((int)points.Metric);
            blob.Count((int)points.WeightColumns[0].Unit);
            blob.List(points.Z is null ? [points.X, points.Y] : (double[][])[points.X, points.Y, points.Z], axis => blob.Raw<double>(axis));
            return;
        }

        blob.List(instance.WeightColumns, weight =>
        {
            blob.Text(weight.Name);
            blob.Count((int)weight.Unit | (weight.HasHourlySpeed ? HourlySpeedBit : 0));
        });
        blob.Flag(instance.Layout is not null);
        if (instance.Layout is { } layout)
        {
            blob.Raw<double>(layout.X);
            blob.Raw<double>(layout.Y);
            blob.Flag(layout.IsGeographic);
        }
        if (instance is NetworkInstance network)
            ArcsBlob.Write(blob, network.Arcs);
        else
            MatrixBlob.Write(blob, (MatrixInstance)instance);
    }

    private static Instance ReadWhole(BlobReader blob)
    {
        var ids = blob.Texts(blob.Count());
        string[] warnings = blob.List(blob.Text);
        var columns = blob.Columns(ids.Count, ids);
        var stated = blob.Version >= 2 && blob.Flag() ? ReadStated(blob) : null;
        return ReadWeights(blob, ids, warnings, columns).Stating(stated);
    }

    private static Instance ReadWeights(BlobReader blob, TextColumn ids, string[] warnings, SiteColumn[] columns)
    {
        int size = ids.Count, kind = blob.Count();
        if (kind == Points)
        {
            var metric = (Metric)blob.Count();
            var unit = blob.Version >= 2 ? (Unit)blob.Count() : Unit.None;
            double[][] axes = blob.List(Axis);
            return new PointInstance(ids, metric, axes[0], axes[1], axes.ElementAtOrDefault(2), unit) { Warnings = warnings, SiteColumns = columns };
        }

        var weights = blob.List(() => ReadWeight(blob.Text(), blob.Count()));
        var layout = blob.Flag() ? new Layout(Axis(), Axis(), blob.Flag()) : null;
        if (kind == Matrix)
        {
            var (matrices, asWritten) = MatrixBlob.Read(blob, size);
            return new MatrixInstance(ids, weights, matrices)
            {
                AsWritten = asWritten,
                HasLostDirections = blob.Version == 1 && warnings.Any(DirectionWarnings.Includes),
                Warnings = warnings,
                SiteColumns = columns,
                Layout = layout,
            };
        }
        return new NetworkInstance(ids, weights, ArcsBlob.Read(blob)) { Warnings = warnings, SiteColumns = columns, Layout = layout };

        double[] Axis() => blob.Raw<double>(size).ToArray();
    }

    private static WeightColumn ReadWeight(string name, int unit) =>
        new(name, (Unit)(unit & ~HourlySpeedBit)) { HasHourlySpeed = (unit & HourlySpeedBit) != 0 };

    private static void Write(BlobWriter blob, StatedProblem stated)
    {
        blob.List(stated.Depots, blob.Text);
        blob.Flag(stated.IsRouting);
        blob.Raw([stated.Capacity ?? double.NaN, stated.Distance ?? double.NaN]);
        blob.OptionalText(stated.Service);
        blob.Count(stated.Vehicles ?? 0);
    }

    private static StatedProblem ReadStated(BlobReader blob) => new(blob.List(blob.Text))
    {
        IsRouting = blob.Flag(),
        Capacity = blob.Value<double>() is not double.NaN and double capacity ? capacity : null,
        Distance = blob.Value<double>() is not double.NaN and double distance ? distance : null,
        Service = blob.OptionalText(),
        Vehicles = blob.Count() is > 0 and int vehicles ? vehicles : null,
    };
}
