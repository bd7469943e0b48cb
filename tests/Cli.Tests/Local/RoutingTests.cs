using System.Globalization;
using System.Text;

namespace Coppice.Cli.Tests.Local;

/// <summary>Totals, capacities, several depots, one-way travel and skipped sites, from the command line and back through its files.</summary>
public sealed class RoutingTests : IDisposable
{
    private const string Vans = "examples/deliveries.csv --shape tour --depot north --depot south --capacity 40";
    private const string Skipping = $"{Vans} --bound 45km --skip-unreachable";

    private readonly Scratch scratch = new();

    /// <summary>Each case's count or exit code, its total, and a pattern that the output must hold; <c>a..b</c> is a range.</summary>
    public static TheoryData<string, string, string, string, string> Cases =>
        [.. File.ReadLines(Beside("Cases/totals.tsv")).Skip(1).Select(line => (line + "\t\t").Split('\t'))
            .Select(row => (row[0], row[1], row[2], row[3], row[4]))];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task A_case_gives_its_count_and_total_or_its_refusal(string file, string options, string expected, string total, string says)
    {
        string question = $"Cases/{file} {options.Replace("--nodes ", "--nodes Cases/", StringComparison.Ordinal)}";
        var run = await RunAsync($"solve {question} --json --iterations 100000 --threads 1");
        Assert.Matches(says, run.Output + run.Error);
        if (expected.StartsWith("exit ", StringComparison.Ordinal))
        {
            run.Exits(int.Parse(expected[5..], CultureInfo.InvariantCulture));
            return;
        }
        Assert.Equal(expected, run.Exits(0).Json.GetProperty("count").GetRawText());
        if (total.Length > 0)
        {
            double[] ends = [.. total.Split("..").Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
            Assert.InRange(Total(run), ends[0] * (1 - 1e-6), ends[^1] * (1 + 1e-6));
        }
        (await RunAsync($"verify {question} -", Encoding.UTF8.GetBytes(run.Output))).Exits(0);
    }

    [Theory]
    [InlineData(Vans + " --minimise total")]
    [InlineData(Vans + " --capacity weight_kg=900 --per-depot vans")]
    [InlineData(Skipping)]
    [InlineData("examples/deliveries.csv --shape path --depot north --depot south --parts 4 --weight demand")]
    [InlineData("examples/deliveries.csv --depot north --depot south --capacity 40")]
    [InlineData("Cases/one-way-streets.csv --shape tour --parts 1 --directed")]
    [InlineData("Cases/toll-or-detour.csv --bound length=5 --bound toll=5")]
    [InlineData("Cases/toll-or-detour.csv --shape tour --depot a --bound length=5 --bound toll=5")]
    [InlineData("Cases/header-limits.vrp")]
    public async Task A_cover_is_verified_and_started_from_in_each_format_that_is_read_back(string question)
    {
        string[] files = [scratch["a.json"], scratch["a.csv"], scratch["a.xlsx"]];
        var first = (await RunAsync($"solve {question} --iterations 2000 --json --out {string.Join(" --out ", files)}")).Exits(0);
        foreach (string file in files)
        {
            Assert.StartsWith("Valid: ", (await RunAsync($"verify {question} {file}")).Exits(0).Output, StringComparison.Ordinal);
            var again = (await RunAsync($"solve {question} --start {file} --iterations 0 --json")).Exits(0);
            string objective = first.Json.GetProperty("objective").GetString()!;
            Assert.InRange(again.Json.GetProperty(objective).GetDouble(), 0, first.Json.GetProperty(objective).GetDouble() * (1 + 1e-9));
        }
    }

    [Theory]
    [InlineData("Cases/one-too-far.csv --shape tour --depot yard --bound 20 --skip-unreachable",
        "Valid: 1 tour, every site in exactly one but for 1 that no part can serve, all within bounds.")]
    [InlineData("Cases/header-limits.vrp", "Valid: 3 tours, every site in exactly one, all within bounds.")]
    public async Task The_last_line_of_verify_is_about_the_problem_as_it_was_applied(string question, string line)
    {
        (await RunAsync($"solve {question} --iterations 100 --out {scratch["a.csv"]}")).Exits(0);
        Assert.Equal([line], (await RunAsync($"verify {question} {scratch["a.csv"]}")).Exits(0).Lines);
    }

    [Theory]
    [InlineData("id,x,y,demand\nd,0,0,0\na,1,0,\n", "--depot d --capacity 5", "Site 'a' has nothing in the column 'demand'")]
    [InlineData("id,x,y,demand\nd,0,0,0\na,1,0,-2\n", "--depot d --capacity 5", "Site 'a' has '-2' in the column 'demand'")]
    [InlineData("id,x,y\nd,0,0\na,1,0\n", "--capacity 5", "There is no column 'demand'")]
    [InlineData("id,x,y\nd,0,0\na,1,0\n", "--depot d --depot e --bound 5", "The depot 'e' is not one of the sites")]
    [InlineData("id,x,y\nd,0,0\na,1,0\n", "--bound 5 --directed", "--directed is for paths and tours")]
    [InlineData("id,x,y\nd,0,0\na,1,0\n", "--bound 5 --per-depot 2", "no --depot is given")]
    [InlineData("id,x,y\nd,0,0\na,1,0\n", "--bound 5 --minimize cost", "must be count, total or heaviest")]
    [InlineData("id,x,y,demand\nd,0,0,0\na,1,0,2\n", "--bound 5 --capacity 5 --algorithm path-min-k", "path-min-k")]
    public async Task A_mistake_gets_one_line(string file, string options, string words) =>
        Assert.Contains(words, (await RunAsync($"solve - {options}", Encoding.UTF8.GetBytes(file))).Refusal(), StringComparison.Ordinal);

    [Fact]
    public async Task A_site_heavier_than_the_capacity_is_proved_to_have_no_cover()
    {
        var run = (await RunAsync("solve Cases/loads.csv --shape tour --depot hall --capacity doors=50 --json")).Exits(3);
        Assert.Equal("infeasible", run.Json.GetProperty("status").GetString());
        Assert.Matches("'a'.*60.*50", run.Json.GetProperty("reason").GetString());
    }

    [Theory]
    [InlineData("--minimise count", "2 tours", "fewest tours")]
    [InlineData("--minimise total", "602 in total", "least total")]
    [InlineData("--parts 3", "202 for the heaviest", "lightest heaviest part")]
    public async Task The_summary_says_what_is_proved(string options, string lowerBound, string proved)
    {
        var run = await RunAsync($"solve Cases/cheaper-with-three.csv --shape tour --depot yard --capacity 10 --algorithm exact {options}");
        Assert.Contains($"  Lower bound  {lowerBound}", run.Exits(0).Lines);
        Assert.Contains($"  Gap          none: {proved} proved", run.Lines);
    }

    private static double Total(Run run) => run.Json.GetProperty("totalWeight").GetDouble();
}
