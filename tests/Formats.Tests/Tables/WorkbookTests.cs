namespace Coppice.Formats.Tests.Tables;

public class WorkbookTests
{
    private const string Header = "<row><c t='str'><v>x</v></c><c t='str'><v>y</v></c><c t='str'><v>note</v></c></row>";

    [Theory]
    [InlineData("<c t='e'><v>#N/A</v></c><c t='e'><v>#N/A</v></c>", "f, row 2: The x coordinate is '#N/A'")]
    [InlineData("<c><f>B1*2</f></c>", "f, row 2: The x coordinate is '=B1*2'")]
    [InlineData("<c t='s'><v>7</v></c>", "f, row 2: The workbook is damaged")]
    [InlineData("<c r='ZZZZZZZZ2'><v>7</v></c>", "f, row 2: The workbook is damaged")]
    public void A_cell_with_an_error_or_no_value_is_not_a_blank(string cells, string message) =>
        Assert.StartsWith(
            message, Refusal(Workbook.OfXml($"{Header}<row>{cells}</row><row><c><v>1</v></c><c><v>2</v></c></row>")), StringComparison.Ordinal);

    [Theory]
    [InlineData("", "yyyy\\-mm\\-dd", "45000", "2023-03-15")]
    [InlineData("date1904='1'", "d/m/yy", "43538", "2023-03-15")]
    [InlineData("date1904='true'", "[$-409]d mmm yyyy h:mm", "43538.5", "2023-03-15T12:00:00")]
    [InlineData("date1904='true'", "h:mm", "0.0625", "90min")]
    [InlineData("", "[h]:mm:ss", "1.25", "1800min")]
    [InlineData("", "0.0 &quot;days&quot;", "52.100000000000001", "52.1")]
    [InlineData("", "[Red]General", "3", "3")]
    public void Dates_and_durations_are_read_in_either_date_system(string properties, string format, string value, string text) => Assert.Equal(
        [text], Column(
            Read(Workbook.OfXml($"{Header}<row><c><v>1</v></c><c><v>2</v></c><c s='1'><v>{value}</v></c></row>", properties, format)), "note"));

    [Fact]
    public void Shared_strings_are_joined_from_their_runs() => Assert.Equal(["Mill Lane\r2"], Column(Read(Workbook.OfXml(
        $"{Header}<row><c><v>1</v></c><c><v>2</v></c><c t='s'><v>0</v></c></row>",
        strings: "<si><r><t>Mill</t></r><r><t> </t></r><r><t>Lane_x000D_2</t></r><rPh><t>miru</t></rPh></si>")), "note"));
}
