using Coppice.Solvers;
using Coppice.Solvers.Blobs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Storage;

/// <summary>An instance as it is stored. Equal instances give equal bytes, so the bytes' hash can be the instance's id.</summary>
internal static class InstanceBlob
{
    private const char Kind = 'I';

    /// <summary>Version 2 added the unit of points, a matrix's two directions, the arcs' ids, and the problem that a file states.</summary>
    private const byte Version = 2;
    private const int Points = 0, Matrix = 1, Network = 2;

    public static byte[] Write(Instance instance)
    {
        var blob = new BlobWriter(Kind, Version);
        blob.Count(instance.SiteCount);
        Write(blob, instance.NodeIds);
        blob.List(instance.Warnings, blob.Text);
        blob.List(instance.SiteColumns, column =>
        {
            blob.Text(column.Name);
            if (!blob.Flag(column.Values == instance.NodeIds))
                Write(blob, column.Values);
            blob.Flag(column.DecimalComma);
            blob.Count((int)column.Unit);
        });
        if (blob.Flag(instance.Stated is not null))
            Write(blob, instance.Stated!);
        blob.Count(instance switch { PointInstance => Points, MatrixInstance => Matrix, _ => Network });
        if (instance is PointInstance points)
        {
            blob.Count((int)points.Metric);
            blob.Count((int)points.WeightColumns[0].Unit);
            blob.List(points.Z is null ? [points.X, points.Y] : (double[][])[points.X, points.Y, points.Z], axis => blob.Raw<double>(axis));
            return blob.ToArray();
        }

        blob.List(instance.WeightColumns, weight =>
        {
            blob.Text(weight.Name);
            blob.Count((int)weight.Unit);
        });
        blob.Flag(instance.Layout is not null);
        if (instance.Layout is { } layout)
        {
            blob.Raw<double>(layout.X);
            blob.Raw<double>(layout.Y);
            blob.Flag(layout.IsGeographic);
        }
        if (instance is NetworkInstance { Arcs: var arcs })
        {
            blob.Count(arcs.Count);
            blob.Raw<int>(arcs.From);
            blob.Raw<int>(arcs.To);
            blob.List(arcs.Weights, values => blob.Raw<double>(values));
            blob.Flag(arcs.AreTwoWay);
            if (blob.Flag(arcs.Ids is not null))
                Write(blob, arcs.Ids!);
        }
        else
            MatrixBlob.Write(blob, (MatrixInstance)instance);
        return blob.ToArray();
    }

    /// <exception cref="InvalidDataException">The blob is not an instance, or is from a later version.</exception>
    public static Instance Read(byte[] bytes)
    {
        var blob = new BlobReader(bytes, Kind, Version);
        int size = blob.Count();
        var ids = ReadTexts(blob, size);
        string[] warnings = blob.List(blob.Text);
        var columns = blob.List(
            () => new SiteColumn(blob.Text(), blob.Flag() ? ids : ReadTexts(blob, size), blob.Flag(), (Unit)blob.Count()));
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

        var weights = blob.List(() => new WeightColumn(blob.Text(), (Unit)blob.Count()));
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
        int count = blob.Count();
        var arcs = new Arcs(
            blob.Raw<int>(count).ToArray(), blob.Raw<int>(count).ToArray(), blob.List(() => blob.Raw<double>(count).ToArray()));
        if (blob.Version >= 2)
            arcs = arcs with { AreTwoWay = blob.Flag(), Ids = blob.Flag() ? ReadTexts(blob, count) : null };
        return new NetworkInstance(ids, weights, arcs) { Warnings = warnings, SiteColumns = columns, Layout = layout };

        double[] Axis() => blob.Raw<double>(size).ToArray();
    }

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

    private static void Write(BlobWriter blob, TextColumn texts)
    {
        for (int index = 0; index < texts.Count; index++)
            blob.Count(texts.Utf8(index).Length);
        blob.Raw(texts.Packed);
    }

    private static TextColumn ReadTexts(BlobReader blob, int count)
    {
        int[] starts = new int[count + 1];
        for (int index = 0; index < count; index++)
            starts[index + 1] = starts[index] + blob.Count();
        return new TextColumn(blob.Raw<byte>(starts[count]).ToArray(), starts);
    }
}
