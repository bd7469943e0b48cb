using System.Globalization;
using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Laptop))]
public sealed class TimingTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site)
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    [Fact]
    public async Task Several_files_make_a_batch_with_a_priority_and_a_start_in_a_time_zone()
    {
        static FilePayload File(string name, string text) =>
            new() { Name = name, MimeType = "text/csv", Buffer = System.Text.Encoding.UTF8.GetBytes(text) };
        await Page.GotoAsync("/new?kind=any");
        await Page.Locator("#file").SetInputFilesAsync(
            [File("north.csv", "id,x,y,load\na,0,0,1\nb,1,1,1\n"), File($"{Markup}.csv", "id,x,y\na,0,0\nb,2,2\nc,3,3\n")]);
        await Expect(Page.Locator("#other-files dt")).ToHaveTextAsync($"{Markup}.csv");
        await Field("Capacity").FillAsync("load=5");
        await Button("Run").ClickAsync();
        await Expect(Field("Capacity")).ToHaveAccessibleDescriptionAsync(new Regex($"^{Regex.Escape(Markup)}.csv: "));

        await Field("Capacity").ClearAsync();
        await Field("Distance").FillAsync("5");
        await Page.Locator("#more-timing summary").ClickAsync();
        await Field("Priority").FillAsync("7");
        await Field("Time zone").FillAsync("Asia/Tokyo");
        await Field("Start at").FillAsync("2001-01-01T09:00");
        await Button("Run").ClickAsync();
        await Expect(Field("Start at")).ToHaveAccessibleDescriptionAsync(new Regex("has passed in Asia/Tokyo"));
        await Page.IsAccessibleAsync("new-batch");
        await Field("Start at").FillAsync("2101-01-01T09:00");
        await Button("Run").ClickAsync();

        await Expect(State).ToHaveTextAsync("Scheduled");
        var batch = await Api.BatchAsync(Page.Url.Split('/')[^1]);
        Assert.Equal((2, 7, DateTimeOffset.Parse("2101-01-01T00:00Z", CultureInfo.InvariantCulture)), (batch.Total, batch.Priority, batch.StartAt));
    }

    [Fact]
    public async Task A_schedule_is_made_from_the_form_and_runs_pauses_resumes_and_is_deleted()
    {
        const string name = $"{Markup} each second";
        async Task<int> BatchesAsync(string named) =>
            (await Api.GetAsync<Page<BatchInfo>>("batches?limit=1000")).Items.Count(batch => batch.Name == named);
        await Page.GotoAsync("/new?kind=any");
        await ChooseAsync("field.csv", Samples.Points(10));
        await Field("Distance").FillAsync("400");
        await Page.Locator("#more-search summary").ClickAsync();
        await Field("Algorithm").SelectOptionAsync("path-min-k");
        await Field("Name").FillAsync(name);
        await Page.Locator("#more-timing summary").ClickAsync();
        await Field("Repeat at").FillAsync("nightly");
        await Button("Run").ClickAsync();
        await Expect(Field("Repeat at")).ToHaveAccessibleDescriptionAsync(new Regex("five fields"));
        await Field("Repeat at").FillAsync("* * * * * *");
        await Button("Run").ClickAsync();

        var row = Page.Locator(".entries li", new() { HasText = name });
        await Expect(row).ToContainTextAsync("Next at");
        await Wait.UntilAsync(async () => await BatchesAsync(name) > 0);
        await Button($"Pause {name}").ClickAsync();
        await Expect(row).ToContainTextAsync("Paused");

        // Another schedule with the same times shows that they come, and lets a firing that was under way end first.
        var clock = new BatchRequest { Name = "clock", Jobs = [new(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400))] };
        string other = (await Api.PostAsync<Submitted>("schedules", new ScheduleRequest("* * * * * *", clock))).Id;
        await Wait.UntilAsync(async () => await BatchesAsync("clock") > 0);
        int paused = await BatchesAsync(name), ticks = await BatchesAsync("clock");
        await Page.IsAccessibleAsync("schedules");
        await Wait.UntilAsync(async () => await BatchesAsync("clock") > ticks + 1);
        Assert.Equal(paused, await BatchesAsync(name));
        (await Api.SendAsync(HttpMethod.Delete, $"schedules/{other}")).Dispose();

        await Button($"Resume {name}").ClickAsync();
        await Wait.UntilAsync(async () => await BatchesAsync(name) > paused);
        await row.Locator("summary").ClickAsync();
        await Button("Delete for good").ClickAsync();
        await Expect(Page.Locator("main")).ToContainTextAsync("No schedules");
    }
}
