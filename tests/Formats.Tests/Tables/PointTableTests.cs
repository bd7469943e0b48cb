using System.Globalization;
using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tests.Tables;

public class PointTableTests
{
    [Theory]
    [InlineData("id,x,y\n00501,0,0\n007,3,4", "", "00501 007")]
    [InlineData("name,ID,X,Y\nMill,a,0,0\nMill,b,3,4", "", "a b")]
    [InlineData("name,x,y\na,0,0\nb,3,4", "", "a b")]
    [InlineData("name,x,y\na,0,0\na,3,4", "", "1 2")]
    [InlineData("y,x\n0,0\n3,4", "", "1 2")]
    [InlineData(",x,y\n0,0,0\n1,3,4", "", "0 1")]
    [InlineData("id,POINT_X,POINT_Y\na,0,0\nb,3,4", "", "a b")]
    [InlineData("id,Easting (m),Northing (m)\na,0,0\nb,3,4", "", "a b")]
    [InlineData("id,x,y,from,to\na,0,0,8,12\nb,3,4,9,17", "", "a b")]
    [InlineData("id,x,y,pipe\na,0,0,5\" steel\nb,3,4,6\" steel", "", "a b")]
    [InlineData("id,x,y\n\"a,\"\"\n1\",0,0\nb,3,4", "", "a,\"\n1 b")]
    [InlineData("Exported,Monday\nid,x,y\na,0,0\nb,3,4", "", "a b")]
    [InlineData("0,0\n3,4", "", "1 2")]
    [InlineData("a,0,0\nb,3,4", "", "a b")]
    [InlineData("1 0.5 0.5\n2  3.5\t4.5", "delimiter=space", "1 2")]
    [InlineData("1 0.5 0.5\n2 3.5 4.5", "", "1 2")]
    [InlineData("7,0,0\n9,3,4", "input-format=points", "7 9")]
    [InlineData("0,0,a\n3,4,b", "x-column=1&y-column=2&id-column=3", "a b")]
    [InlineData("p,q,r\n0,0,a\n3,4,b", "x-column=p&y-column=2&id-column=R", "a b")]
    [InlineData("id,lat,lon,x,y\na,1,1,0,0\nb,2,2,3,4", "x-column=x", "a b")]
    public void Two_points_five_apart_are_found_with_their_ids(string csv, string options, string ids) =>
        Assert.Equal($"{ids} | distance 5", Meaning(Read(csv, options)));

    [Theory]
    [InlineData("latitude,longitude")]
    [InlineData("Lat,Lng")]
    [InlineData("LAT,LONG")]
    [InlineData("stop_lat,stop_lon")]
    [InlineData("Latitude (°N),Longitude (°E)")]
    [InlineData("siteLatitude,siteLongitude")]
    [InlineData("Breitengrad,Längengrad")]
    public void Degrees_are_known_by_their_usual_names(string header) =>
        Assert.Equal(
            2 * 6371.0088 * Math.Asin(Math.Sin(Math.PI / 360) / 2), Read($"{header}\n60,179.5\n60,-179.5").Weigh(0, 0, 1), 1e-9);

    [Theory]
    [InlineData("x;y\n1,234;0", "", 1.234)]
    [InlineData("x;y\n1.234;0,5", "", 1234)]
    [InlineData("x;y\n1.234;0", "decimal=comma", 1234)]
    [InlineData("x;y\n1.234,5;0", "", 1234.5)]
    [InlineData("x;y\n1 234,5;0", "", 1234.5)]
    [InlineData("x;y\n1'234.5;0", "", 1234.5)]
    [InlineData("x,y\n1.234,0", "", 1.234)]
    [InlineData("x,y\n\"1,234\",0\n0.5,0", "", 1234)]
    [InlineData("x,y\n\"1,234\",0", "decimal=point", 1234)]
    [InlineData("x,y\n\"1,234\",0", "decimal=comma", 1.234)]
    [InlineData("x,y\n\"-1,234,567\",0", "", -1234567)]
    [InlineData("x,y\n+1.5E+03,0", "", 1500)]
    [InlineData("lon,lat\n\"11,575\",\"48,137\"", "", 11.575)]
    public void A_number_is_read_as_the_rest_of_the_table_shows(string csv, string options, double x) =>
        Assert.Equal(x, ((PointInstance)Read(csv, options)).X[0]);

    [Theory]
    [InlineData("", "", "f: The file is empty.")]
    [InlineData("\n,,\n", "", "f: The table has no rows.")]
    [InlineData("id,x,y\n", "", "f, line 1: The table has a header but no rows.")]
    [InlineData("id,lat,lon\na,1,2\n\nb,,2", "", "f, line 4: The latitude is blank.")]
    [InlineData("id,x,y\n\"a\nb\",1,2\nc,1,north", "", "f, line 4: The y coordinate is 'north', which is not a finite number.")]
    [InlineData("id,x,y\na,NaN,2", "", "f, line 2: The x coordinate is 'NaN', which is not a finite number.")]
    [InlineData("id,lat,lon\na,-122.4,37.8", "",
        "f, line 2: The latitude -122.4 is not within -90 to 90: latitude and longitude look swapped.")]
    [InlineData("id,lat,lon\na,5300000,400000", "",
        "f, line 2: The latitude 5300000 is not within -90 to 90. If these are not degrees, give --coordinates plane")]
    [InlineData("id,x,y\np,0,0\nq,1,1\np,2,2", "", "f, line 4: The id 'p' is repeated; it is also on line 2.")]
    [InlineData("id,x,y\np,1,2\nq,3,4\nTotal,4,6", "", "f, line 4: The row is a total, not a site")]
    [InlineData("id,x,y\n,0,0", "", "f, line 2: The id is blank.")]
    [InlineData("id,x,y\na,1,5,2,5", "", "f, line 2: The row has 5 cells, but the table has 3 columns.")]
    [InlineData("id,x,y\n\"a,1,2\nb,3,4", "", "f, line 2: A quotation mark opens a cell that is never closed.")]
    [InlineData("id,x,y\n\"a\"b,1,2", "", "f, line 2: A quoted cell is followed by 'b,1,2'")]
    [InlineData("x,y\n\"1,234\",0", "", "f, line 2: '1,234' could have a decimal mark or a thousands mark; give --decimal")]
    [InlineData("x;y\n1.5;0\n2,5;0", "", "f, line 3: '2,5' has a decimal comma, but '1.5' on line 2 does not.")]
    [InlineData("id,pickup_lat,pickup_lon,drop_lat,drop_lon\na,1,2,3,4", "",
        "f, line 1: The columns 3 ('pickup_lon') and 5 ('drop_lon') could be")]
    [InlineData("from,to,x,y\na,b,1,2", "", "f, line 1: The table has both coordinates and the ends of edges")]
    [InlineData("a,1,2\nid,x,y\nb,3,4", "", "f, line 1: This row looks like a site, but the header is below it, on line 2.")]
    [InlineData("1,2,5\n2,3,4\n3,4,9\n4,1,2", "", "f, line 1: The table has no header, and could be read in several ways.")]
    [InlineData("name,east,north\na,1,2", "",
        "f, line 1: No columns are called latitude and longitude, x and y, or from and to; there are 'name', 'east' and 'north'.")]
    [InlineData(
        "id,x,y\na,1,2", "id-column=code", "f, line 1: There is no column 'code' for --id-column; the table has 'id', 'x' and 'y'.")]
    [InlineData("id,p,q\na,1,2", "lat-column=p", "f: --lon-column is needed too")]
    [InlineData("id,x,y\na,1,2", "sheet=2", "f: --sheet has no meaning for this file")]
    [InlineData("id,x,y\na,1,2", "colour=red", "There is no reading option 'colour'")]
    [InlineData("id,x,y\na,\0,2", "", "f, line 2: This is not a text file")]
    public void A_broken_or_ambiguous_table_is_refused_with_its_line_and_cause(string csv, string options, string message) =>
        Assert.StartsWith(message, Refusal(csv, options), StringComparison.Ordinal);

    [Theory]
    [InlineData("name,x,y\na,0,0\na,3,4", "Sites are numbered from 1, because the first column, 'name', repeats 'a' on line 3.")]
    [InlineData("0,0\n3,4", "The table has no header, so its columns are read as x, y.")]
    [InlineData("id,x,y,note\na,0,0", "1 row with fewer cells than the header, first on line 2")]
    [InlineData("x;y\n1.234;2.500", "'1.234' on line 2 is read with a decimal point")]
    public void An_assumption_gets_one_warning(string csv, string warning) =>
        Assert.StartsWith(warning, Assert.Single(Read(csv).Warnings), StringComparison.Ordinal);

    [Fact]
    public void Numbers_are_read_exactly_as_the_runtime_reads_them()
    {
        var random = new Random(5);
        for (int round = 0; round < 200_000; round++)
        {
            // Whole numbers just above 2^53 often lie exactly between two doubles.
            string digits = (random.NextInt64() >> random.Next(round % 2 == 0 ? 12 : 63)).ToString(CultureInfo.InvariantCulture);
            string text = (round % 3 == 0 ? "-" : "") + digits.Insert(random.Next(digits.Length + 1), ".");
            Assert.True(Cell.TryNumber(Encoding.UTF8.GetBytes(text), out double value));
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), value);
        }
    }

    [Fact]
    public void A_service_column_with_decimal_commas_adds_to_the_load()
    {
        var instance = Read("id;x;y;stop\na;0;0;1,5\nb;3;4;2");
        var problem = Bounded(
            10, algorithm: "exact") with
        { Service = new Dictionary<string, Service> { [""] = Service.FromColumn("stop") } };
        Assert.Equal(8.5, Solve(instance, problem).MaxWeight);
    }

    [Theory]
    [InlineData("stop_minutes", "30", 1.5)]
    [InlineData("Stop (min)", "2h", 4.5)]
    [InlineData("stop", "2", 4.5)]
    public void A_service_column_is_in_the_unit_that_its_header_or_cell_names(string name, string cell, double hours)
    {
        var problem = Bounded(9, algorithm: "exact") with
        {
            Speed = 10,
            Weight = "duration",
            Service = new Dictionary<string, Service> { [""] = Service.FromColumn(name) },
        };
        Assert.Equal(hours, Solve(Read($"x,y,{name}\n0,0,{cell}\n3,4,{cell}"), problem).MaxWeight);
    }

    [Fact]
    public void One_repeated_id_among_many_is_found() => Assert.Equal(
        "f, line 30002: The id 's777' is repeated; it is also on line 779. To leave out such rows, give --skip-bad-rows.",
        Refusal("id,x,y\n" + string.Concat(Enumerable.Range(0, 30_000).Append(777).Select(site => $"s{site},1,2\n"))));

    [Fact]
    public void A_workbook_gives_the_sheet_with_sites_and_keeps_shown_zeros()
    {
        (string, object?[][]) notes = ("Notes", [["Survey", "of spring"]]),
        sites = ("Sites", [["id", "x", "y"], [501, 0.0, 0.0], [null], [7, 3.0, "4"]]);
        Assert.Equal("00501 00007 | distance 5", Meaning(Read(Workbook.Of(notes, sites))));

        byte[] two = Workbook.Of(sites, ("More", [["id", "x", "y"], ["a", 1.0, 2.0], ["b", null, 1.0]]));
        Assert.Equal("f: The workbook has the sheets 'Sites' and 'More'; choose one with --sheet.", Refusal(two));
        Assert.Equal(2, Read(two, "sheet=sites").SiteCount);
        Assert.Equal("f, row 3: The x coordinate is blank. To leave out such rows, give --skip-bad-rows.", Refusal(two, "sheet=2"));
    }
}
