using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Gis;

/// <summary>Reads one table of features from an OGC GeoPackage.</summary>
internal sealed class GeoPackageReader(Input input, UntrustedDatabase database)
{
    /// <summary>The size of a geometry's bounding box, by three bits of its flags.</summary>
    private static readonly int[] EnvelopeBytes = [0, 32, 48, 48, 64];

    public static bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("SQLite format 3\0"u8);

    public static Instance Read(Input input)
    {
        input.PlaceNoun = "row";
        input.Note("Format", "GeoPackage");
        using (var journal = input.OpenCompanion(".gpkg-wal"))
        {
            if (journal?.ReadByte() >= 0)
                input.Warnings.Add("The GeoPackage is open in another program, and its latest edits may be missing; close it there first.");
        }
        using var database = new UntrustedDatabase(input);
        return new GeoPackageReader(input, database).Read();
    }

    private static void ReadGeometry(byte[] blob, WellKnown wellKnown, Geometry geometry)
    {
        const int HeaderBytes = 8, IsEmpty = 0x10;
        int envelope = blob is [(byte)'G', (byte)'P', _, var flags, ..] ? flags >> 1 & 7 : int.MaxValue;
        if (envelope >= EnvelopeBytes.Length || blob.Length <= HeaderBytes + EnvelopeBytes[envelope])
            geometry.Fault = "has a geometry that is damaged";
        else if ((blob[3] & IsEmpty) == 0)
            wellKnown.ReadBinary(blob[(HeaderBytes + EnvelopeBytes[envelope])..], geometry);
    }

    private Instance Read()
    {
        var layer = ChooseLayer();
        input.Note("Layer", Words.OneLine(layer.Table));
        var sites = new FeatureSites(input) { IfSwapped = "A GeoPackage puts longitude first." };
        var wellKnown = new WellKnown();
        foreach (var row in database.Rows(layer.Table))
        {
            foreach (var (name, value) in row)
            {
                if (value is not byte[] blob)
                    sites.Properties.Set(name, UntrustedDatabase.Text(value));
                else if (name.Equals(layer.Column, StringComparison.OrdinalIgnoreCase))
                    ReadGeometry(blob, wellKnown, sites.Geometry);
            }
            sites.EndFeature(sites.Count + 1);
        }
        return sites.Build(SystemOf(layer.System), new FeatureIds(["id", "name", "fid"], "positions from 1"));
    }

    /// <summary>The one that <c>--layer</c> names; else the only one with rows, leaving lines aside if need be, or for roads the rest.</summary>
    private Layer ChooseLayer()
    {
        if (!database.HasTable("gpkg_geometry_columns"))
            throw input.Error("This SQLite database is not a GeoPackage with features.");
        var layers = database.Rows("gpkg_geometry_columns")
            .Select(row => new Layer(Text(row, "table_name"), Text(row, "column_name"), Text(row, "geometry_type_name"), Text(row, "srs_id")))
            .DistinctBy(layer => layer.Table)
            .ToList();
        string listed = Words.List(layers.Select(layer => Cell.Quote(layer.Table)));
        if (input.TakeLayer() is { } wanted)
        {
            return layers.Find(layer => layer.Table.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                ?? throw input.Error($"There is no layer {Cell.Quote(wanted)}; the GeoPackage has {listed}.");
        }
        var filled = layers.FindAll(layer => database.HasTable(layer.Table) && database.Rows(layer.Table).Any());
        if (filled.Count > 1)
            filled.RemoveAll(layer => layer.Type.Contains("LINESTRING", StringComparison.OrdinalIgnoreCase) != input.Options.IsRoads);
        return filled is [var only] ? only
            : layers is [var empty] ? empty
            : throw input.Error(
                layers.Count == 0 ? "The GeoPackage has no layers." : $"The GeoPackage has the layers {listed}; choose one with --layer.");
    }

    private static string Text(OrderedDictionary<string, object?> row, string column) => UntrustedDatabase.Text(row.GetValueOrDefault(column));

    /// <summary>The standard keeps the ids 0 and -1 for systems that are not defined.</summary>
    private CoordinateSystem? SystemOf(string id)
    {
        if (id is "0" or "-1" || database.Rows("gpkg_spatial_ref_sys").FirstOrDefault(row => Text(row, "srs_id") == id) is not { } system)
            return null;
        var coded = CoordinateSystem.Parse($"{Text(system, "organization")}:{Text(system, "organization_coordsys_id")}");
        return coded is { IsGeographic: true } or { Metres: not null } ? coded : CoordinateSystem.Parse(Text(system, "definition")) ?? coded;
    }

    private sealed record Layer(string Table, string Column, string Type, string System);
}
