namespace Coppice.Formats.Tests.Tables;

public class MatrixTableTests
{
    [Theory]
    [InlineData("0,4,5\n4,0,6\n5,6,0", "", "1 2 3")]
    [InlineData(",4,5\n4,,6\n5,6,", "", "1 2 3")]
    [InlineData(",a,b,c\na,0,4,5\nb,4,0,6\nc,5,6,0", "", "a b c")]
    [InlineData(",A,B,C\na,0,4,5\nb,4,0,6\nc,5,6,0", "", "a b c")]
    [InlineData("km,a,b,c\na,-,4,5\nb,4,-,6\nc,5,6,-", "", "a b c")]
    [InlineData("id,x,y,z\nx,999,4,5\ny,4,999,6\nz,5,6,999", "", "x y z")]
    [InlineData(",10,20,30\n10,0,4,5\n20,4,0,6\n30,5,6,0", "", "10 20 30")]
    [InlineData(",1,2,3\n1,,4,5\n2,4,,6\n3,5,6,", "", "1 2 3")]
    [InlineData("a,b,c\n0,4,5\n4,0,6\n5,6,0", "", "a b c")]
    [InlineData("0,1,2\n0,4,5\n4,0,6\n5,6,0", "", "0 1 2")]
    [InlineData("a,0,4,5\nb,4,0,6\nc,5,6,0", "", "a b c")]
    [InlineData("\"a\" \"b\" \"c\"\n\"a\" 0 4 5\n\"b\" 4 0 6\n\"c\" 5 6 0", "", "a b c")]
    [InlineData("0 4 5\n1 0 6\n5 2 0", "", "1 2 3")]
    [InlineData("inf,4,5\n4,inf,6\n5,6,inf", "", "1 2 3")]
    [InlineData("-,4,5\n4,-,6\n5,6,-", "", "1 2 3")]
    [InlineData(",c,a,b\na,5,0,4\nb,6,4,0\nc,0,5,6", "", "a b c")]
    [InlineData("c,b,a,\n5,4,0,a\n6,0,4,b\n0,6,5,c", "", "a b c")]
    [InlineData("a,b,c,site\n0,4,5,a\n4,0,6,b\n5,6,0,c", "", "a b c")]
    [InlineData("c,b,a,site,note\n5,4,0,a,x\n6,0,4,b,\n0,6,5,c,", "", "a b c")]
    [InlineData(",a,b,c,remarks\na,0,4,5,checked\nb,4,0,6,\nc,5,6,0", "", "a b c")]
    [InlineData("id,10,20,30,remarks\n10,0,4,5,new\n20,4,0,6,old\n30,5,6,0,old", "", "10 20 30")]
    [InlineData("name,town,a,b,c,remarks\na,Ely,0,4,5,new\nb,Rye,4,0,6,old\nc,Ely,5,6,0,old", "", "a b c")]
    [InlineData("9,4,5\n4,9,6\n5,6,9", "input-format=matrix", "1 2 3")]
    public void Labels_may_stand_above_beside_both_or_nowhere(string csv, string options, string ids) =>
        Assert.Equal($"{ids} | distance 4 5 6", Meaning(Read(csv, options)));

    [Fact]
    public void An_empty_or_null_cell_is_no_edge_and_a_zero_is_one()
    {
        var matrix = Read(",a,b,c\na,0,,0\nb,1,0,null\nc,0,2,0");
        Assert.Equal("a b c | distance - 0 -", Meaning(matrix));
        Assert.StartsWith("No edge between 2 pairs", Assert.Single(matrix.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Columns_after_the_distances_describe_the_sites() =>
        Assert.Equal(["new", "old"], Column(Read("id,a,b,state\na,0,4,new\nb,4,0,old"), "state"));

    [Fact]
    public void Labels_that_look_like_distances_get_a_warning() =>
        Assert.Contains("look like distances", Assert.Single(Read("n/a,7.5,9\n7.5,0,4\n9,4,0").Warnings), StringComparison.Ordinal);

    [Fact]
    public void A_matrix_longer_than_the_preview_is_read_whole()
    {
        var sites = Enumerable.Range(0, 300);
        var matrix = Read(string.Join('\n', sites.Select(a => string.Join(';', sites.Select(b => $"{Math.Abs(a - b)},0")))));
        Assert.Equal((300, 299), (matrix.SiteCount, matrix.Weigh(0, 299, 0)));
    }

    [Theory]
    [InlineData("0,4,5\n4,0\n5,6,0", "f, line 2: The matrix is ragged: this row has 2 distances, not 3.")]
    [InlineData(",a,b,c\na,0,4,5\nb,4,0,6,7\nc,5,6,0", "f, line 3: The matrix is ragged: this row has 4 distances, not 3.")]
    [InlineData(",a,b,c\na,0,4,5\nb,4,0,6", "f, line 3: The matrix is not square: it has 3 columns but 2 rows.")]
    [InlineData(",a,b\na,0,4\nb,4,0\nc,5,6", "f, line 4: The matrix is not square: it has 2 columns, and this is row 3.")]
    [InlineData(",a,b,c\nd,0,4,5\nb,4,0,6\nc,5,6,0", "f, line 2: This row is labelled 'd', but its column is 'a'")]
    [InlineData(",a,b,c\nb,4,0,6\nb,0,4,5\nc,5,6,0", "f, line 3: Two rows are labelled 'b'.")]
    [InlineData(",a,b,c\na,0,4,far\nb,4,0,far\nc,5,6,", "f, line 2: The distance in column 4 is 'far'")]
    [InlineData(",a,b\na,0,-4\nb,4,0", "f, line 2: The distance in column 3 is negative (-4).")]
    [InlineData(",a,b\na,0,far\nb,4,0", "f, line 2: The distance in column 3 is 'far', which is not a finite number.")]
    [InlineData(",a,a\na,0,4\na,4,0", "f, line 3: The id 'a' is repeated")]
    public void A_broken_matrix_is_refused_with_its_line_and_cause(string csv, string message) =>
        Assert.StartsWith(message, Refusal(csv), StringComparison.Ordinal);
}
