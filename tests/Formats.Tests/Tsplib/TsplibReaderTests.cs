namespace Coppice.Formats.Tests.Tsplib;

public class TsplibReaderTests
{
    private const string Head = "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";

    [Theory]
    [InlineData("FULL_MATRIX", "9999 1 2 3\n1 9999 4 5\n2 4 9999 6\n3 5 6 -1")]
    [InlineData("UPPER_ROW", "1 2 3\n4 5\n6")]
    [InlineData("LOWER_ROW", "1\n2 4\n3 5 6")]
    [InlineData("UPPER_DIAG_ROW", "0 1 2 3 0 4\n5 0 6 0")]
    [InlineData("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0")]
    [InlineData("UPPER_COL", "1\n2 4\n3 5 6")]
    [InlineData("LOWER_COL", "1 2 3\n4 5\n6")]
    [InlineData("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0")]
    [InlineData("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0")]
    public void All_nine_layouts_give_the_same_matrix(string layout, string weights) => Assert.Equal(
        "1 2 3 4 | distance 1 2 3 4 5 6",
        Meaning(
            Read(
                $"TYPE: TSP (a remark)\nDIMENSION : 4 cities\nEDGE_WEIGHT_TYPE:EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout} \nEDGE_WEIGHT_SECTION\n{weights}")));

    [Theory]
    [InlineData("EUC_2D", "0 0", "1.5 2", 3)]
    [InlineData("EUC_3D", "0 0 0", "2 3 6.2", 7)]
    [InlineData("CEIL_2D", "0 0", "3 4.1", 6)]
    [InlineData("MAN_2D", "0 0", "3.3 -4.3", 8)]
    [InlineData("MAN_3D", "0 0 0", "1 2 3", 6)]
    [InlineData("MAX_2D", "0 0", "3.3 -4.6", 5)]
    [InlineData("MAX_3D", "0 0 0", "1 2 9", 9)]
    [InlineData("ATT", "0 0", "30 40", 16)]
    [InlineData("GEO", "0.00 0.00", "0.00 1.30", 167)]
    public void Each_metric_rounds_as_the_format_defines(string metric, string first, string second, int distance) => Assert.Equal(
        $"1 2 | distance {distance}", Meaning(
            Read($"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {metric}\nNODE_COORD_SECTION :\n 001 {first}\n002\t{second}\nEOF\njunk")));

    [Fact]
    public void An_asymmetric_matrix_keeps_the_larger_direction_and_says_so()
    {
        var instance = Read(
            "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION 0 3 8 0");
        Assert.Equal("1 2 | distance 8", Meaning(instance));
        Assert.Contains("differ for 1 pair", Assert.Single(instance.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void A_display_section_places_the_sites() => Assert.Equal([0, 0, 5], Read(Specimens.Documents["tsplib matrix"]).Layout!.Y);

    [Fact]
    public void Demands_become_a_column_and_other_sections_a_warning()
    {
        var instance = Read($"{Head}1 0 0\n2 3 4\nDEMAND_SECTION\n2 7\n1 0\nFIXED_EDGES_SECTION\n1 2\n-1\nEOF");
        Assert.Equal(["0", "7"], Assert.Single(instance.SiteColumns).Values);
        Assert.Equal(["FIXED_EDGES_SECTION is not applied."], instance.Warnings);
    }

    [Theory]
    [InlineData(Head + "1 0 0\nEOF", "f: NODE_COORD_SECTION has 1 node, but the header declares 2.")]
    [InlineData(Head + "1 0 0\n2 1 1\n3 2 2", "f, line 6: NODE_COORD_SECTION has more than the 2 nodes")]
    [InlineData(Head + "1 0 0\n1 1 1", "f, line 5: The id '1' is repeated; it is also on line 4.")]
    [InlineData(Head + "1 0 0\n2 1", "f, line 5: A value of node 2 is blank.")]
    [InlineData(Head + "1 0 0\n2 1 1 1", "f, line 5: Node 2 has more than 2 values.")]
    [InlineData(Head + "1 0 0\nb 1 1", "f, line 5: 'b 1 1' stands where numbers are expected.")]
    [InlineData("DIMENSION: 2\nEDGE_WEIGHT_TYPE: XRAY1", "f, line 2: EDGE_WEIGHT_TYPE 'XRAY1' is not supported")]
    [InlineData("EDGE_WEIGHT_TYPE: ATT\nNODE_COORD_SECTION", "f, line 2: DIMENSION must come before NODE_COORD_SECTION.")]
    [InlineData("DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n-4",
        "f, line 5: A weight is negative (-4).")]
    [InlineData("DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n4 5",
        "f, line 5: There are too many weights")]
    public void A_broken_file_is_refused_with_its_line_and_cause(string text, string message) =>
        Assert.StartsWith(message, Refusal(text), StringComparison.Ordinal);
}
