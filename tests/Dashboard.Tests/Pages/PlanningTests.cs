using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Laptop))]
public sealed class PlanningTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    /// <summary>Two tours of 40 from the yard, in the middle of a line. With near-east, the western one weighs 60.</summary>
    private static readonly byte[] Stops = Encoding.UTF8.GetBytes(
        $"id,x,y,address\nfar-west,0,0,1 Mill Lane\n{Markup},10,0,{Markup} Row\nyard,20,0,\nnear-east,30,0,3 Quay\nfar-east,40,0,4 Quay\n");

    private ILocator Outcome => Page.Locator("#outcome");

    [Fact]
    public async Task A_stop_is_found_moved_by_keyboard_undone_saved_and_compared()
    {
        string id = await OpenAsync(), west = await FindAsync("mill lane");
        await Expect(Page.Locator("#stops [aria-current]")).ToContainTextAsync("1 Mill Lane");
        await Expect(Page.Locator("#stops tbody tr").Last.Locator("td").Last).ToHaveTextAsync("40");
        await Expect(Page.Locator("#stops")).ToContainTextAsync($"{Markup} Row");

        await MoveAsync("far-east", west);
        await Expect(Outcome).ToContainTextAsync("over the bound of 60");
        await Expect(Button("Save as a new job")).ToBeDisabledAsync();
        await Page.IsAccessibleAsync("broken-edit");
        await Link("Undo").PressAsync("Enter");
        await Expect(Outcome).Not.ToContainTextAsync("not saved");

        await MoveAsync("near-east", west);
        await Expect(Outcome).ToContainTextAsync("1 move, not saved. Every bound holds.");
        await Expect(Page.Locator(".parts")).ToContainTextAsync("60");
        await Button("Save as a new job").ClickAsync();
        await Expect(Page.Locator("#earlier")).ToHaveTextAsync($"Edited from {id}");
        await Expect(Page.Locator("#over-time, #plan").First).ToBeVisibleAsync();

        await Link("Compare").ClickAsync();
        await Expect(Page.Locator("#moved h2")).ToHaveTextAsync("1 site moved");
        await Expect(Page.Locator("#moved tbody")).ToContainTextAsync("near-east");
        await Expect(Page.Locator("#differences")).ToContainTextAsync("+20");
        await Expect(Page.Locator(".compared [data-state=drawn]")).ToHaveCountAsync(2);
        await Page.IsAccessibleAsync("compare");
    }

    [Fact]
    public async Task A_stop_is_dragged_onto_another_part()
    {
        await OpenAsync();
        await FindAsync("3 Quay");
        var box = (await Page.Locator("#map canvas").BoundingBoxAsync())!;
        float middle = box.Y + box.Height / 2;
        float from = await FirstPlaceOfAsync("near-east", box, middle), to = await FirstPlaceOfAsync("far-west", box, middle);

        await Page.Mouse.MoveAsync(from, middle);
        await Page.Mouse.DownAsync();
        await Page.Mouse.MoveAsync(to, middle, new() { Steps = 5 });
        await Page.Mouse.UpAsync();
        await Expect(Outcome).ToContainTextAsync("1 move, not saved. Every bound holds.");
        await Expect(Page.Locator("#stops")).ToContainTextAsync("far-west");
    }

    [Fact]
    public async Task A_search_leaves_a_locked_part_alone()
    {
        await OpenAsync();
        await MoveAsync("near-east", "3");
        await Expect(Heading).ToContainTextAsync("3 tours");
        await Page.Locator("#locks summary").ClickAsync();
        await Field("Lock tour 3").CheckAsync();
        await Button("Search the rest again").ClickAsync();
        await Expect(Page.Locator("#earlier")).ToBeVisibleAsync();
        await Expect(Page.Locator("#editing")).ToBeVisibleAsync();
        await FindAsync("3 Quay");
        await Expect(Page.Locator("#stops tbody a")).ToHaveTextAsync(["near-east"]);
    }

    [Fact]
    public async Task Each_part_has_its_files_and_a_sheet_that_prints_on_its_own_page()
    {
        await OpenAsync();
        await FindAsync("mill lane");
        var download = await Page.RunAndWaitForDownloadAsync(() => Page.Locator("#part-downloads a[href*='format=csv']").ClickAsync());
        string table = await File.ReadAllTextAsync(await download.PathAsync(), TestContext.Current.CancellationToken);
        Assert.Contains("far-west", table, StringComparison.Ordinal);
        Assert.DoesNotContain("far-east", table, StringComparison.Ordinal);

        await Link("Crew sheets").ClickAsync();
        await Expect(Page.Locator(".sheet")).ToHaveCountAsync(2);
        await Expect(Page.Locator("main")).ToContainTextAsync($"{Markup} Row");
        await Wait.UntilAsync(() =>
            Page.EvaluateAsync<bool>("[...document.querySelectorAll('main img')].filter(map => map.naturalWidth).length === 2"));
        await Page.IsAccessibleAsync("sheets");
        Assert.Equal(2, Regex.Count(Encoding.Latin1.GetString(await Page.PdfAsync()), @"/Type /Page\b"));
    }

    [Fact]
    public async Task A_sheet_on_roads_has_the_travel_times_of_the_download_though_the_problem_has_none()
    {
        static byte[] Example(string name) => File.ReadAllBytes(Repository.PathOf($"examples/{name}"));
        string roads = await Api.UploadAsync(Example("town.osm"), options: "&input-format=roads");
        string id = await Api.SubmitAsync(await Api.UploadAsync(Example("town-stops.csv"), options: $"&roads={roads}"),
            Samples.Json(new { shape = "tour", depot = "yard", parts = 1, timeLimitSeconds = 0 }));
        await Api.JobEndAsync(id);
        await Page.GotoAsync($"/jobs/{id}");
        string[][] table = [.. (await DownloadAsync("csv")).Select(line => line.Split(','))];
        int fromEnd = table[0].Length - Array.IndexOf(table[0], "total_duration_h");
        string[] arrivals = [.. table.Skip(1).Select(row => row[^fromEnd]).Where(hours => hours.Length > 0)
            .Select(hours => $@"{TimeSpan.FromMinutes(Math.Round(60 * double.Parse(hours, CultureInfo.InvariantCulture))):h\:mm}")];

        await Link("Crew sheets").ClickAsync();
        await Expect(Page.Locator(".stops th").Last).ToHaveTextAsync("Total travel, h:mm");
        await Expect(Page.Locator(".stops tbody tr:not(:last-child) td:last-child")).ToHaveTextAsync(arrivals);
    }

    private async Task<string> OpenAsync()
    {
        string id =
            await Api.SubmitAsync(await Api.UploadAsync(Stops), Samples.Json(new { shape = "tour", depot = "yard", bounds = 60, iterations = 50 }));
        await Api.JobEndAsync(id);
        await Page.GotoAsync($"/jobs/{id}");
        await CoverIsDrawnAsync();
        return id;
    }

    /// <returns>The number of the stop's part.</returns>
    private async Task<string> FindAsync(string text)
    {
        await Field("Find a stop").FillAsync(text);
        await Page.Keyboard.PressAsync("Enter");
        await Expect(Page.Locator("#stops [aria-current]")).ToBeVisibleAsync();
        return (await Page.Locator("#stops h2").InnerTextAsync()).Split(' ')[1];
    }

    private async Task MoveAsync(string stop, string part)
    {
        await Field("Move stop").FillAsync(stop);
        await Field("To tour").FillAsync(part);
        await Page.Keyboard.PressAsync("Enter");
    }

    /// <summary>Sweeps the pointer along the line of stops, until the map names this one.</summary>
    private async Task<float> FirstPlaceOfAsync(string stop, LocatorBoundingBoxResult box, float y)
    {
        await Page.Locator("#map canvas").ScrollIntoViewIfNeededAsync();
        for (float x = box.X; x < box.X + box.Width; x += 8)
        {
            await Page.Mouse.MoveAsync(x, y);
            if (await Page.EvaluateAsync<bool>(
                "stop => document.querySelector('#map .cover-tip:not([hidden])')?.textContent.startsWith(stop) ?? false", stop))
                return x;
        }
        throw new InvalidOperationException($"The map does not show {stop}.");
    }
}
