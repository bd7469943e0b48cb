using System.Globalization;
using System.Text.RegularExpressions;

namespace Coppice.Cli.Tests.Clients;

public sealed partial class ComparisonTests(Served served) : IClassFixture<Served>
{
    /// <summary>How far a ratio may drift from the manual's, as the search and the bounds change, before the table must be redone.</summary>
    private const double Drift = 0.05;

    [Theory]
    [InlineData("fewest")]
    [InlineData("heaviest")]
    [InlineData("depot")]
    public async Task A_sweep_of_all_algorithms_gives_the_table_in_the_manual(string sweep)
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/algorithms.md"));
        string options = Command().Matches(manual).Single(command => command.Groups["sweep"].Value == sweep).Groups["options"].Value;

        var run = await RunAsync(
            ["submit", Repository.PathOf("examples/instances"), .. Split($"{options} --format csv --server {served.Url} --api-key {Served.Key}")]);

        // The last five columns are algorithm, bestLowerBound, ratio, meanRatio and worstRatio.
        var jobs = run.Exits(0).Lines.Skip(1).Select(line => line.TrimEnd().Split(',')[^5..]).ToLookup(cells => cells[0]);
        var rows = Row().Matches(manual).Where(row => row.Groups["sweep"].Value == sweep).ToDictionary(row => row.Groups["algorithm"].Value);
        Assert.Equal(rows.Keys.Order(), jobs.Select(algorithm => algorithm.Key).Order());
        foreach (var (algorithm, row) in rows)
        {
            Assert.Equal(Number(row.Groups["jobs"].Value), jobs[algorithm].Count());
            Assert.Equal(Number(row.Groups["mean"].Value), Number(jobs[algorithm].First()[3]), Drift);
            Assert.Equal(Number(row.Groups["worst"].Value), Number(jobs[algorithm].First()[4]), Drift);
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^coppice submit examples/instances (?<options>.*) --out (?<sweep>\w+)\.csv$", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"^\| (?<sweep>\w+) \| `(?<algorithm>[a-z-]+)` \| (?<jobs>\d+) \| (?<mean>[\d.]+) \| (?<worst>[\d.]+) \|$",
        RegexOptions.Multiline)]
    private static partial Regex Row();
}
