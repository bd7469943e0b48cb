using System.IO.Compression;
using System.Text;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tests.Reading;

public class LimitTests
{
    private const string Explicit = "EDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n";

    public static TheoryData<string, string> Claims => new()
    {
        { "DIMENSION: 5000001\nEDGE_WEIGHT_TYPE: EUC_2D\n", "f, line 1: Coppice reads at most 5,000,000 sites." },
        { "DIMENSION: 5000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n", "has 1 node, but the header declares 5000000." },
        { $"DIMENSION: 10001\n{Explicit}", "line 4: A matrix may have at most 10,000 sites" },
        { $"DIMENSION: 10000\n{Explicit}", "line 5: The matrix ends after 2 weights" },
        { "p sp 5 20000001\n", "line 1: Coppice reads at most 20,000,000 edges." },
        { "p sp 5 20000000\na 1 2 3\n", "line 1: The header declares 20,000,000 arcs, but the file has 1." },
        { "p sp 5000000 1\na 1 2 3\n", "line 1: The header declares 5,000,000 nodes, far more than 1 arc can join." },
        { $"[[{Zeros(10_001)}]]", "line 1: A matrix may have at most 10,000 sites" },
        { $"[[{Zeros(10_000)}]]", "is not square: it has 10,000 columns but 1 row." },
        { Zeros(10_001), "line 1: A matrix may have at most 10,000 sites" },
        { Zeros(20_000), "line 1: The row has more than 16,384 cells" },
        { $"from,to,{string.Join(',', Enumerable.Range(0, 17).Select(n => $"w{n}"))}\na,b,{Zeros(17)}", "Coppice reads at most 16 weights" },
        { $"{{\"matrices\": {{{string.Join(',', Enumerable.Range(0, 17).Select(n => $"\"w{n}\": [[0]]"))}}}}}", "Coppice reads at most 16 weights" },
        { $"{{\"a\": {new string('[', 64)}", "line 1: The JSON is nested deeper than 64." },
        { $"<graphml>{string.Concat(Enumerable.Repeat("<a>", 70))}", "line 1: The XML is nested deeper than 64." },
        { "<!DOCTYPE graphml [<!ENTITY a 'b'>]><graphml>&a;</graphml>", "The XML has a DOCTYPE" },
    };

    [Theory]
    [MemberData(nameof(Claims), DisableDiscoveryEnumeration = true)]
    public void What_is_too_large_or_claims_to_be_is_refused_before_memory_is_spent(string text, string message)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Assert.Contains(message, Refusal(text), StringComparison.Ordinal);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 16 << 20);
    }

    [Theory]
    [InlineData("gzip", "x,y\n", "1,2,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,\n", "expands to more than 100 times its size")]
    [InlineData("gzip", "x,y\n", "\n", "at most 2,097,152 consecutive empty rows")]
    [InlineData("gzip", "{\"a\": ", " ", "expands to more than 100 times its size")]
    [InlineData("zip", "<kml>", "<a/>", "expands to more than 100 times its size")]
    [InlineData("xlsx", "", "<si><t>a</t></si>", "expands to more than 100 times its size")]
    public void A_small_file_cannot_expand_into_a_large_one(string container, string start, string repeated, string message)
    {
        string text = new StringBuilder(start).Insert(start.Length, repeated, (17 << 20) / repeated.Length).ToString();
        byte[] file = container switch
        {
            "gzip" => Gzip(Encoding.UTF8.GetBytes(text), CompressionLevel.Optimal),
            "zip" => Zip(("doc.kml", text)),
            _ => Workbook.OfXml("", strings: text),
        };
        Assert.Contains(message, Refusal(file), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{\"elements\": [", "{},", "nearly all of them empty")]
    [InlineData("{\"jobs\": [", "{},", "nearly all of them empty")]
    [InlineData("layouts: [", "1,", "at most 500,000 YAML values")]
    public void Tiny_values_cannot_pile_up_in_memory(string start, string repeated, string message) =>
        Assert.Contains(message, Refusal(new StringBuilder(start).Insert(start.Length, repeated, 600_000).ToString()), StringComparison.Ordinal);

    [Fact]
    public void A_stream_of_unknown_length_is_refused_when_it_passes_the_limit() =>
        Assert.StartsWith(
            "f.gr: The file is larger than 512 MB",
            Assert.Throws<InputException>(() => InstanceReader.Read(new EndlessComments(), "f.gr")).Message,
            StringComparison.Ordinal);

    [Fact]
    public void Short_rows_under_a_wide_header_cannot_call_up_millions_of_cells() => Assert.Contains(
        "nearly all of them blank",
        Refusal($"x,y,{Zeros(5000)}\n{string.Concat(Enumerable.Repeat("1,2\n", 3000))}"),
        StringComparison.Ordinal);

    [Fact]
    public void Text_that_many_sites_share_cannot_be_copied_without_end()
    {
        string text = new('a', 30_000);
        string points = $$$"""
            {"features": [{"properties": {"a": "{{{text}}}"},
             "geometry": {"type": "MultiPoint", "coordinates": [{{{string.Join(',', Enumerable.Repeat("[1,2]", 3000))}}}]}}]}
            """;
        Assert.Contains("The text that its sites share", Refusal(points), StringComparison.Ordinal);
        byte[] workbook = Workbook.OfXml(
            string.Concat(Enumerable.Repeat("<row><c t='s'><v>0</v></c></row>", 3000)), strings: $"<si><t>{text}</t></si>");
        Assert.Contains("The text that its sites share", Refusal(workbook), StringComparison.Ordinal);
    }

    [Fact]
    public void A_workbook_that_declares_too_much_is_not_inflated()
    {
        byte[] file = Workbook.FromCsv("x,y\n1,2");
        // The size after decompression, in the directory's last entry.
        BitConverter.TryWriteBytes(file.AsSpan(file.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), (int)SizeLimits.MostBytes);
        Assert.StartsWith("f: The file is larger than 512 MB", Refusal(file), StringComparison.Ordinal);
    }

    [Fact]
    public void The_row_after_the_five_millionth_is_refused()
    {
        byte[] file = [.. "x,y\n"u8, .. Encoding.UTF8.GetBytes(new StringBuilder().Insert(0, "1,2\n", 5_000_001).ToString())];
        Assert.Equal("f, line 5000002: Coppice reads at most 5,000,000 sites.", Refusal(file));
    }

    private static string Zeros(int count) => string.Join(',', Enumerable.Repeat('0', count));

    private sealed class EndlessComments : ForwardStream
    {
        public override int Read(Span<byte> buffer)
        {
            buffer.Fill((byte)'c');
            buffer[^1] = (byte)'\n';
            return buffer.Length;
        }
    }
}
