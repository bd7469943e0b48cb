using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

/// <summary>Each kind of job, from the user's own files to a download.</summary>
[Collection(nameof(Laptop))]
public sealed class JobKindTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    private ILocator Depot => Page.Locator("#field-depot");

    [Fact]
    public async Task Rounds_follow_a_road_file_which_is_sent_once_and_can_be_removed()
    {
        await BeginAsync("Rounds", "town-stops.csv");
        await Field("Sites").FillAsync("40");
        await Page.Locator("#roads").SetInputFilesAsync(Example("town.osm"));
        await Expect(Field("Duration, h")).ToHaveValueAsync("");
        await Expect(Field("Sites")).ToHaveValueAsync("40");
        await Button("Remove town.osm").ClickAsync();
        await Expect(Field("Speed")).ToBeVisibleAsync();
        await Page.Locator("#roads").SetInputFilesAsync(Example("town.osm"));
        await Expect(Field("Speed")).ToHaveCountAsync(0);
        await Expect(Page.Locator("#roads")).ToHaveValueAsync("");
        await Field("Travel by").SelectOptionAsync("bike");
        string byBike = await Api.UploadAsync(
            File.ReadAllBytes(Example("town-stops.csv")), options: $"&travel=bike&roads={await Page.Locator("[name=roadsId]").InputValueAsync()}");
        await Expect(Page.Locator("[name=instance]")).ToHaveValueAsync(byBike);
        await Expect(Field("Capacity")).ToHaveCountAsync(0);

        await Depot.FillAsync("yard");
        await Field("Service").FillAsync("duration=2min");
        await Field("Duration, h").FillAsync("90min");
        await Page.IsAccessibleAsync("new-rounds");
        string[] csv = await RunAsync(@"^\d+ tours cover 60 sites from yard$");
        Assert.Contains("leg_duration_h", csv[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Deliveries_take_their_depots_from_the_map()
    {
        await Page.GotoAsync("/new?kind=deliveries");
        await ChooseAsync("calls.csv", "id,x,y,demand\nwest,0,0,0\n\"Yard, middle\",5,5,0\na,9,8,4\nb,10,10,4\nc,1,3,4\n");
        await Expect(Page.Locator("#map")).ToHaveAttributeAsync("data-state", "drawn");
        var map = Page.Locator("#map canvas");
        await map.ClickAsync();
        await Expect(Depot).ToHaveValueAsync("Yard, middle");
        await Depot.FillAsync("west; Yard, middle");
        await map.ClickAsync();
        await Expect(Depot).ToHaveValueAsync("west");
        await map.ClickAsync();
        await Expect(Depot).ToHaveValueAsync("west; Yard, middle");

        await Field("Capacity").FillAsync("8");
        await Page.IsAccessibleAsync("new-deliveries");
        Assert.Single(await RunAsync("^2 tours cover 3 sites from west and Yard, middle$"), line => line.Split(',').Contains("c"));
    }

    [Fact]
    public async Task Every_street_of_a_map_is_covered()
    {
        await BeginAsync("Every street", "town.osm");
        await Expect(Page.Locator("#roads")).ToBeHiddenAsync();
        await Expect(Field("Distance, km")).ToHaveAccessibleDescriptionAsync(new Regex("^The streets add up to"));
        await Page.GetByLabel("Even loads").CheckAsync();
        await Field("Number of parts").FillAsync("2");
        await Field("Required column").FillAsync("highway=residential");
        await Page.IsAccessibleAsync("new-streets");
        Assert.True((await RunAsync(@"^2 tours cover \d+ (streets|edges)")).Length > 10);
    }

    [Fact]
    public async Task Districts_even_out_a_column_even_where_the_kind_is_chosen_after_the_file()
    {
        await BeginAsync("Rounds", "town-stops.csv");
        await Page.GetByLabel("Districts").CheckAsync();
        await Field("Number of parts").FillAsync("3");
        await Field("Main weight").SelectOptionAsync("parcels");
        await Expect(Page.GetByLabel("Tours")).ToHaveCountAsync(0);
        await Page.IsAccessibleAsync("new-districts");
        Assert.Equal(62, (await RunAsync("^3 districts cover 61 sites")).Length);
    }

    [Fact]
    public async Task Cables_do_not_cross()
    {
        await BeginAsync("Cables", "wind-farm.csv");
        await Depot.FillAsync("base");
        await Field("Sites").FillAsync("12");
        await Page.IsAccessibleAsync("new-cables");
        Assert.True((await RunAsync(@"^\d+ .* 119 sites from base$")).Length > 119);
        Assert.True((await Api.JobAsync(Page.Url.Split('/')[^1])).Problem.GetProperty("noCrossing").GetBoolean());
    }

    [Fact]
    public async Task A_table_of_nodes_to_visit_lasts_through_a_change_of_the_question()
    {
        await BeginAsync("Something else", "roads.csv");
        await Page.Locator("#visit").SetInputFilesAsync(
            new FilePayload { Name = "calls.csv", MimeType = "text/csv", Buffer = "id,load\nJ01,1\nJ07,2\nJ20,2\n"u8.ToArray() });
        await Expect(Page.Locator("#visited")).ToContainTextAsync("3 listed nodes");
        await Field("Capacity").FillAsync("load=5");
        await RunAsync("^1 tree covers 3 sites");

        await Link("Change the question").ClickAsync();
        await Field("Capacity").FillAsync("load=2");
        await Button("Run").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("3 trees cover 3 sites");
    }

    [Fact]
    public async Task Each_kind_has_an_example_that_fills_its_form()
    {
        await Page.GotoAsync("/new");
        await Expect(Page.GetByLabel("Rounds")).ToBeCheckedAsync();
        await Page.IsAccessibleAsync("new-empty");
        foreach (var kind in Scheduler.Dashboard.Forms.JobKind.All)
        {
            await Page.GotoAsync($"/new?kind={kind.Key}");
            await Button("Use the example").ClickAsync();
            await Page.Locator("#more-search summary").ClickAsync();
            await Field("Time limit").FillAsync("0");
            await Button("Run").ClickAsync();
            await Expect(Page).ToHaveURLAsync(new Regex("/jobs/"));
            var job = await Api.JobEndAsync(Page.Url.Split('/')[^1]);
            Assert.True(job.Summary?.Count > 1, kind.Name);
            Assert.Equal(
                kind.Example.Problem.EnumerateObject().Select(option => $"{option}").Append("\"timeLimitSeconds\":0").Order(),
                job.Problem.EnumerateObject().Select(option => $"{option}").Order());
        }
    }

    [Fact]
    public async Task A_slow_read_shows_its_progress()
    {
        var seen = new TaskCompletionSource();
        await Page.RouteAsync(new Regex("handler=Read"), async route =>
        {
            await seen.Task;
            await route.ContinueAsync();
        });
        await Page.GotoAsync("/new");
        await ChooseAsync("field.csv", Samples.Points(10));
        await Expect(Page.GetByRole(AriaRole.Progressbar)).ToHaveAccessibleNameAsync(new Regex("^(Sent .* MB|The server is reading)"));
        seen.SetResult();
        await Expect(Button("Run")).ToBeVisibleAsync();
        await Expect(Page.Locator("#sending")).ToBeHiddenAsync();
    }

    private static string Example(string name) => Repository.PathOf($"examples/{name}");

    private async Task BeginAsync(string kind, string file)
    {
        await Page.GotoAsync("/new?kind=deliveries");
        await Page.GetByLabel(kind).CheckAsync();
        await Page.Locator("#file").SetInputFilesAsync(Example(file));
        await Expect(Button("Run")).ToBeVisibleAsync();
    }

    /// <returns>The lines of the cover's CSV.</returns>
    private async Task<string[]> RunAsync(string headline)
    {
        await Page.Locator("#more-search summary").ClickAsync();
        await Field("Iterations").FillAsync("200");
        await Button("Run").ClickAsync();
        await Expect(State).ToHaveTextAsync(new Regex("Succeeded|proved"));
        await Expect(Heading).ToHaveTextAsync(new Regex(headline));
        return await DownloadAsync("csv");
    }
}
