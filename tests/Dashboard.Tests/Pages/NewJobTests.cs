using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Laptop))]
public sealed class NewJobTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    [Fact]
    public async Task A_file_is_uploaded_solved_drawn_and_downloaded()
    {
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync("field.csv", Samples.Points(80));
        await Expect(Page.Locator("#facts")).ToContainTextAsync("80: s0, s1");
        await Expect(Page.Locator("#map")).ToHaveAttributeAsync("data-state", "drawn");

        await Page.GetByLabel("Tours").CheckAsync();
        await Field("Distance").FillAsync("2000");
        await Page.GetByText("Algorithm, time limit and name").ClickAsync();
        await Field("Time limit").FillAsync("1s");
        await Button("Run").ClickAsync();

        await Expect(State).ToHaveTextAsync(new Regex("Succeeded|Fewest .*s proved"));
        var job = await Api.JobAsync(Page.Url.Split('/')[^1]);
        await Expect(Heading).ToHaveTextAsync($"{job.Summary!.Count} tours cover 80 sites");
        await Expect(Page.Locator(".parts tbody tr")).ToHaveCountAsync(job.Summary.Count);
        await CoverIsDrawnAsync();
        await Expect(Page.Locator("#loads")).ToContainTextAsync("bound 2,000");
        string[] csv = await DownloadAsync("csv");
        Assert.Equal(81, csv.Length);
        Assert.Single(csv, line => line.Split(',').Contains("s79"));
    }

    [Fact]
    public async Task A_dropped_file_is_read_and_its_warnings_are_shown()
    {
        await Page.GotoAsync("/new?kind=any");
        var dragged = await Page.EvaluateHandleAsync("""
            () => {
              const transfer = new DataTransfer();
              transfer.items.add(new File([',a,b\na,0,4\nb,9,0\n'], 'one-way.csv'));
              return transfer;
            }
            """);
        await Heading.DispatchEventAsync("drop", new { dataTransfer = dragged });
        await Expect(Page.Locator("#warnings")).ToContainTextAsync("The two directions differ for 1 pair");
        await Expect(Button("Run")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task A_file_that_cannot_be_used_says_why_and_a_reading_option_changes_how_it_is_read()
    {
        var error = Page.Locator("#file-error");
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync("huge.csv", new byte[2 << 20]);
        await Expect(error).ToContainTextAsync("limit of 1 MB");
        await ChooseAsync("gap.csv", "id,x,y\na,1,2\nb,,4\n");
        await Expect(error).ToContainTextAsync("gap.csv, line 3");
        await Expect(Button("Run")).ToHaveCountAsync(0);

        await ChooseAsync("named.csv", "id,x,y,town\n1,0,0,Ayr\n2,3,4,Oban\n");
        await Expect(Page.Locator("#facts")).ToContainTextAsync("2: 1, 2");
        await Field("Distance").FillAsync("7");
        await Page.Locator("#read-options").EvaluateAsync("details => details.open = true");
        await Field("id-column").FillAsync("town");
        await Button("Read the file again").ClickAsync();
        await Expect(Page.Locator("#facts")).ToContainTextAsync("2: Ayr, Oban");
        await Expect(error).ToBeEmptyAsync();
        await Expect(Field("Distance")).ToHaveValueAsync("7");
    }

    [Fact]
    public async Task Bad_rows_can_be_skipped_from_the_form_which_then_names_the_country()
    {
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync("gap.csv", "id,lat,lon\na,52.1,5.1\nb,,\nc,52.1,5.2\n");
        await Expect(Page.Locator("#file-error")).ToContainTextAsync("--skip-bad-rows");
        await Page.Locator("#read-options").EvaluateAsync("details => details.open = true");
        await Field("skip-bad-rows").SelectOptionAsync("yes");
        await Button("Read the file again").ClickAsync();
        await Expect(Page.Locator("#facts")).ToContainTextAsync("in Netherlands");
        await Expect(Page.Locator("#reading")).ToContainTextAsync("Left out 1 bad row. On line 3");
    }

    [Fact]
    public async Task An_error_stands_beside_its_field_which_takes_the_focus_and_nothing_typed_is_lost()
    {
        await Page.GotoAsync("/new?kind=any");
        await Button("Use the example").ClickAsync();
        await Field("Sites").FillAsync("2.5");
        await Button("Run").ClickAsync();
        await Expect(Field("Sites")).ToHaveAccessibleDescriptionAsync(new Regex("must be a whole number"));
        await Expect(Field("Sites")).ToBeFocusedAsync();

        await Field("Sites").FillAsync("20");
        var more = Page.GetByText("Depot, service and speed");
        await more.ClickAsync();
        await Field("Depot").FillAsync("harbour");
        await more.ClickAsync();
        await Button("Run").ClickAsync();
        await Expect(Field("Depot")).ToBeFocusedAsync();
        await Expect(Field("Depot")).ToHaveAccessibleDescriptionAsync(new Regex("'harbour' is not one of the sites"));
        await Expect(Page.Locator("[aria-invalid]")).ToHaveCountAsync(1);
        await Expect(Field("Distance, km")).ToHaveValueAsync("12km");
        await Expect(Page.Locator("#facts")).ToContainTextAsync("comma");
    }

    [Fact]
    public async Task Several_values_in_a_bound_run_a_sweep()
    {
        await Page.GotoAsync("/new?kind=any");
        await Button("Use the example").ClickAsync();
        await Field("Distance, km").FillAsync("6, 8, 10, 12km, 16000m");
        await Page.GetByText("Algorithm, time limit and name").ClickAsync();
        await Field("Algorithm").SelectOptionAsync("path-min-k");
        await Button("Run").ClickAsync();

        await Expect(State).ToHaveTextAsync("Finished");
        await Expect(Page.Locator("#sweep .axis-title")).ToHaveTextAsync("Bound on distance, km");
        await Expect(Page.Locator("#sweep .tone-0 circle").Last).ToHaveAttributeAsync("data-tip", new Regex("^Bound 16 km"));
        await Page.IsAccessibleAsync("batch-sweep");
    }
}
