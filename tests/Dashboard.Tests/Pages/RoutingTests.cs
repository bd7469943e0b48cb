using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Coppice.Formats.Problems;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Laptop))]
public sealed class RoutingTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    private const string Yards = "id,x,y,demand\nwest,0,0,0\neast,50,0,0\na,3,0,4\nb,4,0,4\nc,53,0,4\nfar,25,90,1\n";

    [Fact]
    public async Task Every_option_that_can_be_typed_has_a_field()
    {
        await OpenAsync("yards.csv", Yards);
        foreach (var option in ProblemOptionList.All.Where(option => option is { Parse: not null, Key: not "lock" }))
            await Expect(Page.Locator($"#run [name={(option.Key == "bounds" ? "bound-0" : option.Key)}]").First).ToBeAttachedAsync();
    }

    [Fact]
    public async Task Depots_a_capacity_and_skipping_go_from_the_form_to_the_job_and_back()
    {
        await OpenAsync("yards.csv", Yards);
        await Page.GetByLabel("Tours").CheckAsync();
        await Field("Distance").FillAsync("20");
        await Field("Capacity").FillAsync("9");
        await Page.Locator("#more-question summary").ClickAsync();
        await Page.Locator("#field-depot").FillAsync("west; nowhere");
        await Page.Locator("#more-travel summary").ClickAsync();
        await Page.GetByLabel("Least total").CheckAsync();
        await Page.GetByLabel("Skip the sites").CheckAsync();
        await Button("Run").ClickAsync();
        await Expect(Page.Locator("#field-depot-note")).ToContainTextAsync("'nowhere' is not one of the sites");
        await Page.Locator("#field-depot").FillAsync("west, east");
        await Button("Run").ClickAsync();

        await Expect(Heading).ToHaveTextAsync("2 tours cover 3 sites from west and east; 1 skipped");
        await CoverIsDrawnAsync();
        await Expect(Page.Locator("#skipped")).ToContainTextAsync("far: ");
        await Expect(Page.Locator("#parts dl > div").First).ToHaveTextAsync(new Regex(@"^Total\s*14\s*$"));
        Assert.Equal(["east", "west"], (await Page.Locator(".parts .depot").AllTextContentsAsync()).Order(StringComparer.Ordinal));
        await Expect(Page.Locator("#about")).ToContainTextAsync("demand 9");

        await Link("Change the question").ClickAsync();
        await Expect(Page.Locator("#field-depot")).ToHaveValueAsync("west; east");
        await Expect(Page.GetByLabel("Skip the sites")).ToBeCheckedAsync();
        await Expect(Page.GetByLabel("Least total")).ToBeCheckedAsync();
        await Expect(Page.Locator("#field-fleet")).ToBeHiddenAsync();
    }

    [Fact]
    public async Task A_file_that_states_its_problem_runs_with_nothing_filled_in()
    {
        await OpenAsync("toy.vrp", File.ReadAllText(Repository.PathOf("tests/Cli.Tests/Cases/header-limits.vrp")));
        await Expect(Page.Locator("#stated")).ToContainTextAsync("CAPACITY 10");
        await Button("Run").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("3 tours cover 3 sites from 1");
        await Expect(Page.Locator(".heading")).ToContainTextAsync("least total");
    }

    [Fact]
    public async Task A_sweep_charts_the_total_against_a_capacity_or_has_a_chart_for_each_capacity()
    {
        var sweep = new Sweep
        {
            Instances = [await Api.UploadAsync(System.Text.Encoding.UTF8.GetBytes(Yards), "yards.csv")],
            Problem = Samples.Json(
                new { shape = "tour", depot = "west", bounds = 20, skipUnreachable = true, minimise = "total", algorithm = "exact" }),
            Capacities = [Samples.Json(5), Samples.Json(9)],
        };
        var marks = Page.Locator("#sweep .tone-0 circle");
        await ShowAsync(sweep);
        await Expect(marks.First).ToHaveAttributeAsync("data-tip", "Capacity 5\nTotal: 14\nLower bound: 14");
        await Expect(marks.Last).ToHaveAttributeAsync("data-tip", "Capacity 9\nTotal: 8\nLower bound: 8");

        await ShowAsync(sweep with { Bounds = [Samples.Json(7), Samples.Json(20)] });
        await Field("Chart of").SelectOptionAsync(new SelectOptionValue { Label = "yards.csv, demand 9" });
        await Button("Show").ClickAsync();
        await Expect(marks.Last).ToHaveAttributeAsync("data-tip", "Bound 20\nTotal: 8\nLower bound: 8");
    }

    private async Task ShowAsync(Sweep sweep)
    {
        string id = await Api.SubmitAsync(new BatchRequest { Sweep = sweep });
        await Api.BatchEndAsync(id);
        await Page.GotoAsync($"/batches/{id}");
    }

    private async Task OpenAsync(string name, string text)
    {
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync(name, text);
        await Expect(Button("Run")).ToBeVisibleAsync();
    }
}
