namespace Coppice.Formats.Tests.Tables;

/// <summary>Tables as other programs write them.</summary>
public class RealTablesTests
{
    [Theory]
    [InlineData("CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n\n  0  30  40  5  0  900  10")]
    [InlineData("CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME\n0 30 40 5 0 900 10")]
    [InlineData("Depot ref  x  y  load at dawn\n0 30 40 5")]
    [InlineData("# id x y demand\n0 30 40 5")]
    [InlineData("id x [m] y [m]\n0 30 40")]
    [InlineData("#id,x,y\n0,30,40")]
    [InlineData("id x y remark\n0 30 40")]
    public void Spaces_and_comment_marks_in_a_header_shift_no_column(string text) => Assert.Equal("0 30 40", Places(Read(text)));

    [Fact]
    public void A_header_that_cannot_be_matched_to_its_rows_is_refused() => Assert.StartsWith(
        "f, line 1: The header has 5 words, but the rows have 4 cells", Refusal("depot ref x y load\n0 30 40 5"), StringComparison.Ordinal);

    [Fact]
    public void Solomons_limits_are_named_as_not_applied() => Assert.Equal(
        [
            "The time windows in 'READY TIME' and 'DUE DATE' are not applied.",
            "The file's vehicle NUMBER and CAPACITY are not applied unless options give them, as in --capacity 200.",
        ],
        Read("C1\n\nVEHICLE\nNUMBER  CAPACITY\n 25  200\n\nCUSTOMER\n"
            + "CUST NO.  XCOORD.  YCOORD.  DEMAND  READY TIME  DUE DATE\n\n0 40 50 0 0 9").Warnings);

    [Theory]
    [InlineData("name,where\na,\"52.5, 5.25\"", "")]
    [InlineData("name;Koordinaten\na;52,5 5,25", "")]
    [InlineData("name,Location\na,\"1 Elm St\n(52.5, 5.25)\"", "")]
    [InlineData("name,\"Lng, Lat\"\na,\"[5.25,52.5]\"", "")]
    [InlineData("name,gps\na,\"5.25, 52.5\"", "lon-column=gps")]
    [InlineData("name,position\na,5°15'E 52°30'N", "")]
    [InlineData("name,position\na,N 52 30 E 5 15", "")]
    [InlineData("WKT,name\n\"POINT Z (5.25 52.5 3)\",a", "")]
    [InlineData("name\tthe_geom\na\tSRID=4326;MULTIPOINT((5.25 52.5))", "")]
    [InlineData("name,geom\na,SRID=4326;POINT (5.25 52.5)", "")]
    [InlineData("name,lat,lon,geom\na,52.5,5.25,SRID=4326;POINT (9 9)", "")]
    [InlineData("name,geom\na,0101000020E610000000000000000015400000000000404A40", "")]
    [InlineData("name,geometry\na,\"POLYGON((5 52,5.5 52,5.5 53,5 53,5 52))\"", "")]
    [InlineData("name,Latitude,Longitude\na,52°30'00\"N,5.25E", "")]
    [InlineData("name\u00A0lon\u00A0lat\na\u00A05.25\u00A052.5", "")]
    [InlineData("name\u00A0\u00A0lon\u00A0lat\n\u00A0 a \u00A0 5.25\u00A0\u00A052.5", "")]
    [InlineData("name,Site latitude [deg],Site longitude [deg]\na,52.5,5.25", "")]
    public void A_place_may_be_written_in_many_ways(string csv, string options)
    {
        var sites = Read(csv, options);
        Assert.Equal("a 5.25 52.5", Places(sites));
        Assert.True(sites.Layout!.IsGeographic);
    }

    [Theory]
    [InlineData("id,lat,N/S,lon,E/W\na,33.5,S,70.5,W")]
    [InlineData("id,Latitude (°S),Longitude (°W)\na,33.5,70.5")]
    [InlineData("id,lat,lon,heading\na,-33.5,-70.5,E")]
    public void The_hemisphere_may_be_in_a_column_or_in_the_header(string csv) => Assert.Equal("a -70.5 -33.5", Places(Read(csv)));

    [Fact]
    public void Among_plain_spaces_a_lone_no_break_space_keeps_its_cell_whole() =>
        Assert.Equal("Old\u00A0Mill 1200 7", Places(Read("id x y\nOld\u00A0Mill 1\u00A0200 7")));

    [Fact]
    public void A_first_column_that_is_an_amount_gives_the_ids_as_in_the_first_release_with_a_warning()
    {
        var sites = Read("km,lon,lat,name\n12.5,5.25,52.5,a\n20,5.5,52.5,b");
        Assert.Equal(["12.5", "20"], sites.Ids);
        Assert.EndsWith("--id-column names another.", Assert.Single(sites.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void The_order_of_a_pair_is_taken_from_its_range_or_else_assumed_with_a_warning()
    {
        Assert.Equal("1 -95.9 36.1", Places(Read("coordinates\n\"-95.9, 36.1\"")));
        Assert.StartsWith("'at' is read as latitude, then longitude", Assert.Single(Read("at\n\"52.5, 5.2\"").Warnings), StringComparison.Ordinal);
        Assert.Equal("1 476000 5472000", Places(Read("WKT\nPOINT (476000 5472000)")));
    }

    [Theory]
    [InlineData("origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost\na,b,3,700,4,707", "total_cost")]
    [InlineData("OID,OriginOID,DestinationOID,DestinationRank,Total_Minutes,Total_Kilometers,Shape_Length\n1,1,2,1,9,7,0.1", "Total_Kilometers")]
    [InlineData("ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_TravelTime,Shape_Length\n1,a - b,1,2,1,9,70", "Total_TravelTime")]
    [InlineData("% from stop i, to stop j, time [sec], distance [meters]\n0, 1, 60, 700", "distance [meters]")]
    [InlineData("from,to,lanes,road_km\na,b,2,7", "road_km")]
    public void A_guessed_main_weight_is_named_like_a_total_or_a_distance_and_a_warning_says_which(string csv, string main)
    {
        var edges = Read(csv);
        Assert.Equal(main, edges.Weights[Instance.DefaultWeight(edges.WeightColumns)]);
        Assert.StartsWith($"The main weight is '{main}'", Assert.Single(edges.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("InputID,TargetID,Distance\na,b,7", "a b | distance 7")]
    [InlineData("OBJECTID,IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK\n1,4,5,7,1", "4 5 | NEAR_DIST 7")]
    [InlineData("Distances from depots,to shops\nStart station,End station,km\na,b,7", "a b | km 7")]
    [InlineData("origin name,origin lat,origin lon,dest name,dest lat,dest lon,km\na,1,2,b,3,4,7", "a b | km 7")]
    [InlineData("from,to,distance\na,b,7\nb,c,inf\na,c,NaN", "a b c | distance 7 - -")]
    [InlineData("from,to,distance\nMill\u00A0Lane,a,7\nMill Lane,b,8", "Mill Lane a b | distance 7 8 -")]
    [InlineData("from,to,distance\n1.0,2,7\n2.0,1,7\n1.10,1.1,3", "1 2 1.10 1.1 | distance 7 - - - - 3")]
    public void Edge_lists_are_read_under_phrases_and_look_alike_ids_are_one_site(string csv, string meaning) =>
        Assert.Equal(meaning, Meaning(Read(csv)));

    [Fact]
    public void Look_alike_ids_get_a_warning_whether_or_not_they_are_merged()
    {
        Assert.EndsWith(
            "read as one site: '1.0' beside '1'.", Assert.Single(Read("from,to,distance\n1.0,2,7\n3,1,7").Warnings), StringComparison.Ordinal);
        Assert.StartsWith("Different sites have ids", Assert.Single(Read("id,x,y\n1,0,0\n1.0,3,4").Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Yard", "YARD")]
    [InlineData("Yard", "Yard.")]
    [InlineData("100", "1E+02")]
    [InlineData("Yard", "Ｙａｒｄ")]
    [InlineData("Caf\u00E9", "Cafe\u0301")]
    public void Ends_that_may_be_one_site_misspelt_stay_apart_with_a_warning(string one, string other) => Assert.Equal(
        [$"'{one}' and '{other}' are read as two sites; if they are one, spell them alike."],
        Read($"from,to,distance\n{one},Mühle,7\n{other},Möhle,7").Warnings);

    [Theory]
    [InlineData(",a,b,c\na,0,,\nb,4,0,\nc,5,6,0")]
    [InlineData(",a,b,c\na,0,4,5\nb,0,0,6\nc,0,0,0")]
    [InlineData(",a,b,c\na,0\nb,4,0\nc,5,6,0")]
    [InlineData(",a,b,c\na\nb,4\nc,5,6")]
    public void A_matrix_with_one_triangle_filled_is_mirrored(string csv)
    {
        var matrix = Read(csv);
        Assert.Equal("a b c | distance 4 5 6", Meaning(matrix));
        Assert.StartsWith("Only the matrix's", Assert.Single(matrix.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("name,address,a,b,c\na,1 Elm St,n/a,4,inf\nb,2 Oak St,4,0,6\nc,3 Ash St,NaN,6,0")]
    [InlineData("no,address,name,a,b,c\n1,1 Elm St,a,0,4,-\n2,2 Oak St,b,4,0,6\n3,3 Ash St,c,∞,6,0")]
    public void Columns_before_a_matrix_describe_its_sites(string csv)
    {
        var matrix = Read(csv);
        Assert.Equal("a b c | distance 4 - 6", Meaning(matrix));
        Assert.Equal(["1 Elm St", "2 Oak St", "3 Ash St"], Column(matrix, "address"));
    }

    [Theory]
    [InlineData("name,lat,lon\na,52.1,5.1\nb,52.1,5.2\nTotal,104.2,10.3", "f, line 4: The row is a total")]
    [InlineData("name,lat,lon,doors\na,52.1,5.1,3\nGrand total,,,3\nb,52.1,5.2,1", "f, line 3: The row is a total")]
    [InlineData("name,lat,lon\na,52.1,5.1\nb,52.3,5.3\nAverage,52.2,5.2", "f, line 4: The row is a total")]
    [InlineData("from,to,km\na,b,1\nSum,,1", "f, line 3: The row is a total")]
    [InlineData(",a,b,Total\na,0,4,4\nb,4,0,4\nTotal,4,4,8", "f, line 4: The last row and column are totals")]
    [InlineData("id,lat,lon\na,5°E,52°N", "f, line 2: The longitude is '52°N': latitude and longitude look swapped.")]
    [InlineData("id,Lat deg,Min,Lon deg,Min\na,55,10,7,20", "f: Degrees and minutes stand in separate columns")]
    public void A_refusal_names_the_true_cause(string csv, string message) => Assert.StartsWith(message, Refusal(csv), StringComparison.Ordinal);

    [Fact]
    public void A_site_may_be_called_Total() => Assert.Equal(["a", "b", "Total"], Read("name,lat,lon\na,52.1,5.1\nb,52.1,5.2\nTotal,52.4,5.3").Ids);
}
