using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;

namespace Coppice.Dashboard.Tests.Pages;

/// <summary>It has a server of its own, which starts empty and is stopped.</summary>
public sealed class OverviewTests(Chromium chromium, Laptop site) : BrowserTest(chromium, site), IClassFixture<Laptop>
{
    [Fact]
    public async Task An_empty_overview_runs_the_example_in_one_click_and_then_keeps_up_to_date_even_over_a_restart()
    {
        await Page.GotoAsync("/");
        await Expect(Page.Locator("#workers tbody tr")).ToHaveCountAsync(1);
        await Button("Run the example").ClickAsync();
        await Expect(State).ToHaveTextAsync(new Regex("Succeeded|Fewest .*s proved"));
        await Expect(Heading).ToContainTextAsync("trees cover 120 sites");
        await CoverIsDrawnAsync();

        await Link("Overview").ClickAsync();
        await Expect(Page.Locator("#succeeded")).ToHaveTextAsync("1");
        Assert.Empty(Faults);

        await site.Scheduler.Child.KillAsync();
        await Expect(Page.Locator("#offline")).ToBeVisibleAsync();
        await site.Scheduler.RestartAsync();
        await site.Scheduler.ReadyAsync();
        await Expect(Page.Locator("#offline")).ToBeHiddenAsync();
        Assert.All(Faults, fault => Assert.Contains("net::ERR_", fault, StringComparison.Ordinal));
        Faults.Clear();

        var job = new BatchJob(await Api.UploadAsync(Samples.Points(20)), Samples.PathMinK(500));
        await Api.SubmitAsync(new BatchRequest { Name = "Forty more", Jobs = Enumerable.Repeat(job, 40) });
        await Expect(Page.Locator("#succeeded")).ToHaveTextAsync("41");
        await Expect(Page.Locator("#batches")).ToContainTextAsync("Forty more");
        foreach (string page in (string[])["", "batches", "jobs"])
        {
            await Page.GotoAsync($"/{page}");
            await Page.IsAccessibleAsync($"list-{page}");
        }
    }
}
