namespace Coppice.Formats.Tests.Tables;

public class EdgeTableTests
{
    [Theory]
    [InlineData("from,to,cost\na,b,1\nb,c,0", "", "a b c | cost 1 - 0")]
    [InlineData("Source,Target,Type,Id,Weight\na,b,Undirected,0,2", "", "a b | weight 2")]
    [InlineData("id,u,v,key,street,length\n7,01,02,0,High St,2", "", "01 02 | length 2")]
    [InlineData("from,from_lat,from_lon,to,to_lat,to_lon,toll\na,1,2,b,3,4,5", "", "a b | toll 5")]
    [InlineData("from,to,km\n1,2,3\n2,3,1\n3,1,2", "", "1 2 3 | km 3 2 1")]
    [InlineData("a,b,1\nb,c,2\nb,d,3", "", "a b c d | distance 1 - - 2 3 -")]
    [InlineData("a,b,1\nb,c,2", "", "a b c | distance 1 - 2")]
    [InlineData("1,2,5\n2,3,4", "input-format=edges", "1 2 3 | distance 5 - 4")]
    [InlineData("1,2,5\n2,3,4", "from-column=1&to-column=2", "1 2 3 | distance 5 - 4")]
    [InlineData("p,q,slope,km\na,b,-3,4", "from-column=p&to-column=q&weight-columns=km", "a b | km 4")]
    public void Numeric_columns_are_weights_and_labels_are_not(string csv, string options, string meaning) =>
        Assert.Equal(meaning, Meaning(Read(csv, options)));

    [Fact]
    public void Each_departure_from_the_arcs_as_listed_gets_one_warning_with_a_count()
    {
        var roads = Read("from,to,distance\na,b,1\nb,a,2\nb,c,5\nb,c,3\nc,c,1\nx,y,1");
        Assert.Equal("a b c x y | distance 2 - - - 3 - - - - 1", Meaning(roads));
        Assert.Collection(
            roads.Warnings,
            warning => Assert.Contains("differ for 1 pair", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("2 arcs with no reverse", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("1 parallel arc", warning, StringComparison.Ordinal),
            warning => Assert.StartsWith("1 self-loop", warning, StringComparison.Ordinal));
        Assert.Empty(Read("from,to,distance\na,b,1\nb,c,1").Warnings);
    }

    [Fact]
    public void A_column_with_gaps_beside_the_weight_is_left_out_with_a_warning() => Assert.Equal(
        ["The edge's 'lanes' is blank on line 3, so it is not read as a weight."], Read(
            "from,to,distance,lanes\na,b,1,2\nb,c,1,").Warnings);

    [Fact]
    public void So_is_an_empty_column_that_would_have_been_the_main_weight() => Assert.Equal(
        ["The edge's 'distance [m]' is blank on line 2, so it is not read as a weight."], Read("from,to,time,distance [m]\na,b,1,").Warnings);

    [Fact]
    public void A_header_can_give_its_weight_a_unit() => Assert.Equal(
        [Unit.Kilometres, Unit.Minutes, Unit.None], Read("from,to,length_km,Time (min),toll\na,b,1,2,3").WeightColumns.Select(
            weight => weight.Unit));

    [Theory]
    [InlineData("from,to,distance\na,b,4\nb,c,-2", "f, line 3: The edge's 'distance' is negative (-2).")]
    [InlineData("from,to,distance,risk\na,b,4,-1", "f, line 2: The edge's 'risk' is negative (-1). To do without it")]
    [InlineData("from,to,distance,toll\na,b,4,1\nb,c,,1", "f, line 3: The edge's 'distance' is blank.")]
    [InlineData("from,to,km,toll\na,b,4,1\nb,c,4 km,1", "f, line 3: The edge's 'km' is '4 km', which is not a finite number.")]
    [InlineData("from,to,distance\na,b,1e999", "f, line 2: The edge's 'distance' is '1e999', which is not a finite number.")]
    [InlineData("from,to,distance,toll\na,b,far,1", "f, line 2: The edge's 'distance' is 'far', which is not a finite number.")]
    [InlineData("from,to,road_length,toll\na,b,4 km,1\nb,c,5 km,1", "f, line 2: The edge's 'road_length' is '4 km'")]
    [InlineData("from,to,distance\na,,1", "f, line 2: The edge's 'to' is blank.")]
    [InlineData("from,to\na,b", "f: The edges have no weight")]
    [InlineData("from,to,sites\na,b,1", "f: A weight cannot be called 'sites'")]
    [InlineData("from,to,cost,cost\na,b,1,2", "f: Two weights are called 'cost'")]
    public void A_broken_edge_list_is_refused_with_its_line_and_cause(string csv, string message) =>
        Assert.StartsWith(message, Refusal(csv), StringComparison.Ordinal);

    [Fact]
    public void Nodes_lend_their_coordinates_and_columns_by_id()
    {
        var options = new ReadOptions { Nodes = Read("id,lat,lon,stop\nspare,49,7,1\nb,50,8,2\na,51,9,3") };
        var roads = InstanceReader.Read(new MemoryStream("from,to,distance\na,b,1"u8.ToArray()), "f", options);
        Assert.Equal("a b | distance 1", Meaning(roads));
        Assert.Equal([51, 50], roads.Layout!.Y);
        Assert.Equal(["3", "2"], roads.SiteColumns[^1].Values);
        Assert.StartsWith("1 site in the --nodes file", Assert.Single(roads.Warnings), StringComparison.Ordinal);

        var error = Assert.Throws<InputException>(
            () => InstanceReader.Read(new MemoryStream("from,to,distance\na,z,1"u8.ToArray()), "f", options));
        Assert.Equal("f: The site 'z' is not in the file given as --nodes.", error.Message);
    }

    [Fact]
    public void Many_ids_keep_the_order_in_which_they_first_appear()
    {
        var chain = Read("from,to,distance\n"
            + string.Concat(Enumerable.Range(0, 5000).Select(site => $"n{site},n{site + 1},{site}\n")));
        Assert.Equal(Enumerable.Range(0, 5001).Select(site => $"n{site}"), chain.Ids);
        Assert.Equal(4999, chain.Weigh(0, 5000, 4999));
    }
}
