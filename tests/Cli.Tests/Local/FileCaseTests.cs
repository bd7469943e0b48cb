using System.Globalization;

namespace Coppice.Cli.Tests.Local;

/// <summary>
/// Small versions of files that people have. Cases/files.tsv gives each one's count or exit code, its total weight, and a pattern
/// that the output must hold; <c>a..b</c> is a range.
/// </summary>
public class FileCaseTests
{
    public static TheoryData<string, string, string, string, string> Cases =>
        [.. File.ReadLines(Beside("Cases/files.tsv")).Skip(1).Select(line => (line + "\t\t").Split('\t'))
            .Select(row => (row[0], row[1], row[2], row[3], row[4]))];

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_file_gives_its_count_and_total_or_its_refusal(string file, string options, string expected, string total, string says)
    {
        var run = await RunAsync(
            $"solve Cases/{file} {options.Replace("--nodes ", "--nodes Cases/", StringComparison.Ordinal)} --json --iterations 20000");
        Assert.Matches(says, run.Output + run.Error);
        if (expected.StartsWith("exit ", StringComparison.Ordinal))
        {
            run.Exits(int.Parse(expected[5..], CultureInfo.InvariantCulture));
            return;
        }
        AssertWithin(expected, run.Exits(0).Json.GetProperty("count").GetInt32());
        if (total.Length > 0)
        {
            var parts = run.Json.GetProperty("parts").EnumerateArray();
            AssertWithin(total, parts.Sum(part => part.GetProperty("weights").EnumerateObject().First().Value.GetDouble()));
        }
    }

    [Fact]
    public async Task Inspect_says_what_was_understood_and_where_the_sites_lie()
    {
        string shown = (await RunAsync("inspect Cases/projected.geojson")).Exits(0).Output;
        Assert.Matches(@"Projection +EPSG:32632 \(WGS 1984 UTM Zone 32N\)", shown);
        Assert.Matches("Where +in Germany", shown);
    }

    [Fact]
    public async Task Units_may_be_given_one_by_one() => Assert.Matches(
        @"total_cost \(main\): 707 to 1408 m\n.*entry_cost: .* s\n",
        (await RunAsync("inspect Cases/qneat.csv --unit m --unit entry_cost=s")).Exits(0).Output);

    private static void AssertWithin(string range, double value)
    {
        double[] ends = [.. range.Split("..").Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        Assert.InRange(value, ends[0] * (1 - 1e-6), ends[^1] * (1 + 1e-6));
    }
}
