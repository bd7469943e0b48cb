using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tests.Networks;

public class DirectionAndEdgeIdTests
{
    private static readonly Problem OneWayTour = new() { Shape = Shape.Tour, Parts = 1, Directed = true, Algorithm = "exact" };

    [Theory]
    [InlineData("from,to,length\na,b,1\nb,c,2", "", "1 2")]
    [InlineData("ID,from,to,length\n1,a,b,1\nmain,b,c,2\n,c,d,3\nmain,c,b,2", "", "1 main 3 main")]
    [InlineData("from,to,length\na,b,1\nb,c,inf\n,c,2\nb,c,2,9\nb,c,2", "skip-bad-rows=true", "1 5")]
    [InlineData("id,from,to,length\nx,a,b,1\ny,a,b,2\nx,a,b,3", "", "1 2 3")]
    public void An_edge_is_known_by_its_id_or_the_number_of_its_row(string table, string options, string ids)
    {
        var arcs = ((NetworkInstance)Read(table, options)).Arcs;
        Assert.Equal(ids, string.Join(' ', Enumerable.Range(0, arcs.Count).Select(arcs.IdOf)));
    }

    [Theory]
    [InlineData("undirected", "", Status.Optimal)]
    [InlineData("undirected", "directed='true'", Status.Infeasible)]
    [InlineData("directed", "", Status.Infeasible)]
    [InlineData("directed", "directed='false'", Status.Optimal)]
    public void GraphML_says_whether_an_edge_leads_back(string usual, string own, Status status) => Assert.Equal(status, Solve(
        Read($"""
            <graphml><key id='w' for='edge' attr.name='length'/><graph edgedefault='{usual}'><node id='a'/><node id='b'/>
            <edge source='a' target='b' {own}><data key='w'>2</data></edge></graph></graphml>
            """),
        OneWayTour).Status);

    [Theory]
    [InlineData("", Status.Optimal)]
    [InlineData("NaN", Status.Optimal)]
    [InlineData("inf", Status.Infeasible)]
    public void A_blank_triangle_is_mirrored_and_an_infinite_one_is_not(string cell, Status status)
    {
        var result = Solve(Read($",a,b,c\na,0,1,2\nb,{cell},0,1\nc,{cell},{cell},0"), OneWayTour);
        Assert.Equal(status, result.Status);
        Assert.Equal(result.HasCover, result.Warnings.Any(warning => warning.Contains("both directions", StringComparison.Ordinal)));
    }
}
