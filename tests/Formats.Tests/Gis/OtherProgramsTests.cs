namespace Coppice.Formats.Tests.Gis;

/// <summary>Coppice reads what <c>ogr2ogr</c> and <c>gpsbabel</c> write.</summary>
public sealed class OtherProgramsTests : IDisposable
{
    private static readonly string[] Names = ["Mühle & Co", "Café <2>", "Ås"];

    private readonly Tools tools = new();

    public void Dispose() => tools.Dispose();

    [Theory]
    [InlineData("a.kml", "-f KML")]
    [InlineData("a.kml", "-f LIBKML")]
    [InlineData("a.kmz", "-f LIBKML")]
    [InlineData("a.gpx", "-dsco GPX_USE_EXTENSIONS=YES")]
    [InlineData("a.shp", "")]
    [InlineData("a.shp", "-lco ENCODING=UTF-8 -dim XYZM")]
    [InlineData("a.shp", "-nlt MULTIPOINT")]
    [InlineData("a.shp.zip", "")]
    [InlineData("a.gpkg", "")]
    [InlineData("a.gpkg", "-nlt MULTIPOINT -dim XYZ")]
    [InlineData("a.geojsonl", "-f GeoJSONSeq")]
    [InlineData("a.csv", "-lco GEOMETRY=AS_WKT")]
    [InlineData("a.csv", "-lco GEOMETRY=AS_WKT -lco SEPARATOR=SEMICOLON -dim XYZ")]
    public void What_GDAL_writes_has_the_same_places_names_and_columns(string file, string options)
    {
        var sites = InstanceReader.Read(tools.Convert(Pins(8.25, 47.5), file, options));
        AssertPlaces(sites, 8.25, 47.5, degrees: 1e-9);
        Assert.Equal(Names, Column(sites, "name"));
        Assert.Equal(["0", "5", "10"], Column(sites, "minutes"));
    }

    [Theory]
    [InlineData("a.geojson", 32632, 8.25, 47.5)]
    [InlineData("a.geojson", 3857, 24.9, 60.2)]
    [InlineData("a.geojson", 2263, -73.9, 40.7)]
    [InlineData("a.geojson", 2154, 2.3, 48.8)]
    [InlineData("a.gpkg", 28992, 5.1, 52.1)]
    [InlineData("a.gpkg", 31467, 9.2, 48.8)]
    [InlineData("a.shp", 27700, -3.2, 55.9)]
    [InlineData("a.shp", 3857, 151.2, -33.9)]
    [InlineData("a.shp", 2056, 7.4, 46.9)]
    [InlineData("a.shp", 2227, -122.4, 37.7)]
    [InlineData("a.shp", 4269, -95.9, 36.1)]
    public void A_projected_file_comes_back_to_within_ten_metres_of_where_GDAL_took_it_from(string file, int code, double x, double y) =>
        AssertPlaces(InstanceReader.Read(tools.Convert(Pins(x, y), file, $"-t_srs EPSG:{code}")), x, y, degrees: 9e-5);

    [Fact]
    public void A_projection_that_cannot_be_converted_is_a_plane_in_metres()
    {
        string file = tools.Convert(Pins(8.25, 47.5), "a.shp", "-t_srs +proj=sinu -lco ENCODING=UTF-8");
        File.WriteAllText(tools.PathOf("a.prj"), """PROJCS["Site grid",GEOGCS["x",UNIT["Degree",0.017]],UNIT["Foot",0.3048]]""");
        var sites = InstanceReader.Read(file);
        Assert.Equal(Unit.Metres, sites.WeightColumns[0].Unit);
        Assert.Equal(0.3048 * 1112, sites.Layout!.Y[1] - sites.Layout.Y[0], tolerance: 1);
        Assert.Equal(["Coppice cannot convert from Site grid, so the coordinates are read as a plane, in metres."], sites.Warnings);
    }

    [Theory]
    [InlineData("a.shp")]
    [InlineData("a.gpkg")]
    [InlineData("a.kml")]
    public void A_polygon_is_a_site_at_its_centre(string file)
    {
        var sites = InstanceReader.Read(tools.Convert(Collection("Polygon", "[[[8,47],[8.2,47],[8.2,47.4],[8,47.4],[8,47]]]"), file));
        Assert.Equal((8.1, 47.2), (Math.Round(sites.Layout!.X[0], 9), Math.Round(sites.Layout.Y[0], 9)));
        Assert.StartsWith("1 polygon read as a site at the centre", Assert.Single(sites.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.shp")]
    [InlineData("a.gpkg")]
    [InlineData("a.kml")]
    public void Lines_alone_are_a_network(string file)
    {
        var network = InstanceReader.Read(tools.Convert(Collection("LineString", "[[8,47],[8,47.5],[8,48]]"), file));
        Assert.Equal(2, network.SiteCount);
        Assert.Equal(111.2, network.Weigh(0, 0, 1), 0.1);
    }

    [Fact]
    public void A_GeoPackage_with_two_layers_of_points_needs_one_chosen()
    {
        string file = tools.Convert(Pins(8.25, 47.5), "a.gpkg", "-nln wells");
        tools.Convert(Collection("LineString", "[[8,47],[9,48]]"), "a.gpkg", "-update -nln pipes");
        Assert.Equal(Names, InstanceReader.Read(file).Ids);

        tools.Convert(Pins(5, 52), "a.gpkg", "-update -nln pumps");
        byte[] bytes = File.ReadAllBytes(file);
        Assert.Equal("f: The GeoPackage has the layers 'wells', 'pipes' and 'pumps'; choose one with --layer.", Refusal(bytes));
        AssertPlaces(Read(bytes, "layer=pumps"), 5, 52, degrees: 1e-9);
        Assert.Equal("f: The GeoPackage is damaged or cut short.", Refusal(bytes[..5000]));
    }

    [Fact]
    public void A_view_in_a_GeoPackage_is_never_run()
    {
        string file = tools.Convert(Pins(8.25, 47.5), "a.gpkg");
        tools.Run("ogrinfo", "a.gpkg", "-sql",
            "create view endless as with recursive n(i) as (select 1 union all select i + 1 from n) select max(i) from n");
        tools.Run("ogrinfo", "a.gpkg", "-sql", "update gpkg_geometry_columns set table_name = 'endless'");
        Assert.Contains("'endless' is missing, or is a view", Refusal(File.ReadAllBytes(file)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_shapefile_sent_as_a_stream_opens_no_file_by_its_name()
    {
        string file = tools.Convert(Pins(8.25, 47.5), "a.shp");
        var sites = Read(File.ReadAllBytes(file), name: file);
        Assert.Equal(["1", "2", "3"], sites.Ids);
        Assert.StartsWith("The shapefile's .dbf is not with it", sites.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void A_record_that_the_dbf_marks_as_deleted_is_no_site()
    {
        string file = tools.Convert(Pins(8.25, 47.5), "a.shp");
        byte[] table = File.ReadAllBytes(tools.PathOf("a.dbf"));
        table[BitConverter.ToUInt16(table, 8)] = (byte)'*';
        File.WriteAllBytes(tools.PathOf("a.dbf"), table);
        Assert.Equal(Names[1..], InstanceReader.Read(file).Ids);
    }

    [Theory]
    [InlineData("-o gpx")]
    [InlineData("-o gpx,gpxver=1.1,garminextensions")]
    [InlineData("-x transform,rte=wpt,del -o gpx")]
    [InlineData("-o kml")]
    [InlineData("-o geojson")]
    [InlineData("-o unicsv")]
    public void What_GPSBabel_writes_has_the_same_places_and_names(string options)
    {
        tools.Convert(Pins(8.25, 47.5), "a.gpx", "-select name");
        tools.Run("gpsbabel", ["-i", "gpx", "-f", "a.gpx", .. options.Split(' '), "-F", "out"]);
        var sites = InstanceReader.Read(tools.PathOf("out"));
        AssertPlaces(sites, 8.25, 47.5, degrees: 1e-6);
        Assert.Equal(Names, Column(sites, "name"));
    }

    private static string Pins(double x, double y) => $$"""{"type": "FeatureCollection", "features": [{{string.Join(',', Names.Select((name, at) =>
        FormattableString.Invariant($$$"""
            {"type": "Feature", "properties": {"name": "{{{name}}}", "minutes": {{{5 * at}}} },
             "geometry": {"type": "Point", "coordinates": [{{{x + 0.02 * at}}}, {{{y + 0.01 * at}}}]}}
            """)))}}]}""";

    private static string Collection(string type, string coordinates) => $$$"""
        {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"name": "a"},
         "geometry": {"type": "{{{type}}}", "coordinates": {{{coordinates}}} }}]}
        """;

    private static void AssertPlaces(Instance sites, double x, double y, double degrees)
    {
        Assert.True(sites.Layout!.IsGeographic);
        Assert.Equal(Names.Length, sites.SiteCount);
        for (int site = 0; site < Names.Length; site++)
        {
            Assert.Equal(x + 0.02 * site, sites.Layout.X[site], degrees);
            Assert.Equal(y + 0.01 * site, sites.Layout.Y[site], degrees);
        }
    }
}
