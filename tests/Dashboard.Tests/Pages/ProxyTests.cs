using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;

namespace Coppice.Dashboard.Tests.Pages;

/// <summary>A request outside the path is a fault here, like one to another server.</summary>
public sealed class ProxyTests(Chromium chromium, Proxied site) : BrowserTest(chromium, site), IClassFixture<Proxied>
{
    [Fact]
    public async Task The_dashboard_works_from_signing_in_to_a_download_and_no_link_leaves_the_path()
    {
        await Page.GotoAsync("new?kind=any");
        await Page.IsAccessibleAsync("sign-in");
        await SignInAsync(Replicas.Key);
        await ChooseAsync("field.csv", Samples.Points(30));
        await Expect(Page.Locator("#map")).ToHaveAttributeAsync("data-state", "drawn");
        await Field("Distance").FillAsync("900, 2000");
        await Page.Locator("#more-search summary").ClickAsync();
        await Field("Algorithm").SelectOptionAsync("path-min-k");
        await Button("Run").ClickAsync();
        await Expect(State).ToHaveTextAsync("Finished");
        await LinksStayAsync();
        Assert.Equal(3, (await DownloadAsync("csv")).Length);

        await Page.Locator("#sweep .tone-0 circle").Last.ClickAsync();
        await CoverIsDrawnAsync();
        await LinksStayAsync();
        Assert.Equal(31, (await DownloadAsync("csv")).Length);
        foreach (string page in (string[])["./", "batches", "jobs", "schedules", "new", "hangfire", "hangfire/recurring"])
        {
            await Page.GotoAsync(page);
            await LinksStayAsync();
        }
        Assert.All(await Page.Context.CookiesAsync(), cookie => Assert.Equal(Proxied.Prefix, cookie.Path));

        await Page.GotoAsync("docs");
        await Expect(Page.GetByText("Upload a file as an instance").First).ToBeAttachedAsync();
        await Page.GotoAsync("jobs");
        await Button("Sign out").ClickAsync();
        await Expect(Page).ToHaveURLAsync($"{site.Home}sign-in");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task The_api_its_description_and_the_commands_work_whether_or_not_the_proxy_strips_the_path(bool strips)
    {
        var home = strips ? site.Stripping : site.Keeping;
        using var api = new ApiClient(home, Replicas.Key);
        var job = new JobRequest(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400));

        using var accepted = await api.SendAsync(HttpMethod.Post, $"{home}api/v1/jobs", job);
        var made = await api.GetAsync<JobInfo>(accepted.Headers.Location!.ToString());
        var described = await api.GetAsync<JsonElement>($"{home}openapi/v1.json");

        Assert.Equal(Proxied.Prefix, described.GetProperty("servers")[0].GetProperty("url").GetString());
        Assert.Equal(HttpStatusCode.OK, await api.StatusOfAsync(Proxied.Prefix));
        Assert.Equal(HttpStatusCode.NotFound, await api.StatusOfAsync("/api/v1/jobs"));
        Assert.StartsWith($"{made.Id}  succeeded", await CommandAsync(home, "status", made.Id, "--wait"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_commands_pause_resume_and_reorder()
    {
        var (batch, schedule) = await WaitingWorkAsync();
        Assert.Equal("Held back 2 jobs.", await CommandAsync(site.Home, "pause", batch));
        Assert.Equal("Moved 2 jobs to priority -7.", await CommandAsync(site.Home, "priority", batch, "--to", "-7"));
        Assert.Contains("2 queued, paused", await CommandAsync(site.Home, "status", batch, "--failures"), StringComparison.Ordinal);
        Assert.Equal("Released 2 jobs.", await CommandAsync(site.Home, "resume", batch));
        Assert.True(await Api.BatchAsync(batch) is { Paused: false, Priority: -7 });
        Assert.EndsWith("UTC, paused", await CommandAsync(site.Home, "pause", schedule), StringComparison.Ordinal);
        Assert.EndsWith("UTC", await CommandAsync(site.Home, "resume", schedule), StringComparison.Ordinal);

        await Api.PostAsync<Changed>($"batches/{batch}/cancel");
        await site.SqlAsync($"UPDATE jobs SET problem = replace(problem, 'distance', 'spoiled') WHERE id / 1000000 = {batch[1..]}");
        await Api.PostAsync<Changed>($"batches/{batch}/retry");
        await Api.BatchEndAsync(batch);
        var listed = Regex.Match(await CommandAsync(site.Home, "status", batch, "--failures"), @"cause (\w+)  2 jobs, such as .*'spoiled'");
        Assert.Equal("Queued 0 jobs again.", await CommandAsync(site.Home, "retry", batch, "--cause", "another"));
        Assert.Equal("Queued 2 jobs again.", await CommandAsync(site.Home, "retry", batch, "--cause", listed.Groups[1].Value));
    }

    [Fact]
    public async Task A_read_only_key_is_offered_no_change_and_is_refused_each()
    {
        const string token = "__RequestVerificationToken";
        var (batch, schedule) = await WaitingWorkAsync();
        await Page.GotoAsync("schedules");
        await SignInAsync(Replicas.ReadOnlyKey);
        await Expect(Page.Locator($"#{schedule}")).ToContainTextAsync("Next at");
        await Expect(Page.Locator("main form")).ToHaveCountAsync(0);
        await Page.GotoAsync($"batches/{batch}");
        await Expect(Page.Locator("main form[method=post]")).ToHaveCountAsync(0);

        var form = Page.APIRequest.CreateFormData().Set(token, await Page.Locator($"[name={token}]").First.InputValueAsync());
        string[] changes =
        [
            $"batches/{batch}?handler=Pause&paused=true", $"batches/{batch}?handler=Priority&priority=9", $"batches/{batch}?handler=Retry",
            $"schedules?handler=Pause&paused=true&id={schedule}", $"schedules?handler=Delete&id={schedule}", "new?handler=Example",
            "new?handler=Read", "new?handler=Run", $"api/v1/batches/{batch}/pause", $"api/v1/batches/{batch}/resume",
            $"api/v1/batches/{batch}/priority", $"api/v1/schedules/{schedule}/pause", $"api/v1/schedules/{schedule}/resume",
        ];
        foreach (string change in changes)
        {
            var answer = await Page.APIRequest.PostAsync(change, new() { Form = form });
            Assert.Equal((change, 403, true), (change, answer.Status, (await answer.TextAsync()).Contains("read-only", StringComparison.Ordinal)));
        }
        Assert.True(await Api.BatchAsync(batch) is { Paused: false, Priority: 0 });
        Assert.False((await Api.GetAsync<ScheduleInfo>($"schedules/{schedule}")).Paused);
    }

    /// <returns>What it printed.</returns>
    private static async Task<string> CommandAsync(Uri server, params string[] arguments)
    {
        using var output = new MemoryStream();
        var terminal = new Cli.Terminal(() => Stream.Null, output, Stream.Null, isLive: false);
        Assert.Equal(0, await Cli.Startup.CommandLine.RunAsync([.. arguments, "--server", server.ToString(), "--api-key", Replicas.Key], terminal));
        return System.Text.Encoding.UTF8.GetString(output.ToArray()).TrimEnd();
    }

    private async Task<(string Batch, string Schedule)> WaitingWorkAsync()
    {
        var job = new BatchJob(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400));
        var batch = new BatchRequest { Jobs = [job, job] };
        return (await Api.SubmitAsync(batch with { StartAt = DateTimeOffset.UtcNow.AddDays(1) }),
            (await Api.PostAsync<Submitted>("schedules", new ScheduleRequest("0 0 29 2 *", batch))).Id);
    }

    private async Task LinksStayAsync() => Assert.Empty(await Page.EvaluateAsync<string[]>("""
        home => [...document.querySelectorAll('[href], [src], form[action]')]
          .map(link => new URL(link.getAttribute('href') ?? link.getAttribute('src') ?? link.getAttribute('action'), location.href))
          .filter(url => url.origin === location.origin && !url.href.startsWith(home)).map(url => url.href)
        """, site.Home.ToString()));
}
