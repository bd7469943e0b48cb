using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

[Collection(nameof(Replicas))]
public sealed class ReplicaTests(Chromium chromium, Replicas site) : BrowserTest(chromium, site)
{
    [Fact]
    public async Task Signing_in_needs_a_key_leads_back_to_the_page_wanted_and_can_be_undone()
    {
        await Page.GotoAsync("/jobs?state=failed");
        await Field("API key").FillAsync("not-a-key");
        await Button("Sign in").ClickAsync();
        await Expect(Field("API key")).ToHaveAccessibleDescriptionAsync("That is not a key of this server.");
        await SignInAsync(Replicas.Key);
        await Expect(Page).ToHaveURLAsync(new Regex(@"/jobs\?state=failed$"));
        Assert.True((await Page.APIRequest.GetAsync((await Link("Hangfire").GetAttributeAsync("href"))!)).Ok);

        await Button("Sign out").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Sign in");
        Assert.Equal(401, (await Page.APIRequest.GetAsync("/drawings/jobs/j1-0")).Status);
    }

    [Fact]
    public async Task Signing_in_leads_to_no_other_server()
    {
        await Page.GotoAsync($"/sign-in?ReturnUrl={Uri.EscapeDataString(site.Cluster.Schedulers[1].Url.ToString())}");
        await SignInAsync(Replicas.Key);
        await Expect(Page).ToHaveURLAsync(site.Scheduler.Url.ToString());
    }

    [Fact]
    public async Task One_replica_takes_the_cookie_and_form_of_another_but_no_form_without_its_token()
    {
        string id = await TomorrowAsync();
        await Page.GotoAsync($"/batches/{id}");
        await SignInAsync(Replicas.Key);
        string other = $"{site.Cluster.Schedulers[1].Url}batches/{id}?handler=Cancel";

        Assert.Equal(403, (await Page.APIRequest.PostAsync(other)).Status);
        Assert.Equal(1, (await Api.BatchAsync(id)).Queued);
        Assert.True((await PostAsync(other)).Ok);
        await Expect(State).ToHaveTextAsync("Cancelled");
    }

    [Fact]
    public async Task A_read_only_key_sees_everything_and_changes_nothing()
    {
        string id = await TomorrowAsync();
        await Page.GotoAsync($"/batches/{id}");
        await SignInAsync(Replicas.ReadOnlyKey);
        await Expect(State).ToHaveTextAsync("Scheduled");
        await Expect(Button("Cancel batch")).ToHaveCountAsync(0);
        Assert.Equal(403, (await PostAsync($"/batches/{id}?handler=Cancel")).Status);
        Assert.Equal(403, (await PostAsync($"/jobs/j{id[1..]}-0?handler=Save")).Status);

        await Page.GotoAsync("/new");
        await Expect(Page.Locator("main")).ToContainTextAsync("This key is read-only");
        await Button("Sign out").ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Sign in");
    }

    [Fact]
    public async Task With_no_worker_a_job_waits_on_its_base_map_and_its_cover_appears_when_one_comes()
    {
        int tiles = 0;
        await Page.RouteAsync($"{site.Tiles}**", route =>
        {
            Interlocked.Increment(ref tiles);
            return route.FulfillAsync(new() { ContentType = "image/svg+xml", Body = """<svg xmlns="http://www.w3.org/2000/svg"/>""" });
        });
        foreach (var worker in site.Cluster.Workers)
        {
            await worker.Child.SignalAsync("TERM");
            await worker.Child.ExitAsync();
            await worker.DisposeAsync();
        }
        site.Cluster.Workers.Clear();
        await Page.GotoAsync("/new?kind=any");
        await SignInAsync(Replicas.Key);
        await Button("Use the example").ClickAsync();
        await Button("Run").ClickAsync();
        await Expect(State).ToHaveTextAsync("Queued");
        await Link("Overview").ClickAsync();
        await Expect(Page.Locator("#no-workers")).ToBeVisibleAsync();
        await Expect(Page.Locator("#backlog")).ToHaveTextAsync(new Regex("^[1-9]"));
        await Page.Locator("#lone-jobs tbody a").First.ClickAsync();
        await Expect(Heading).ToHaveTextAsync("Waiting to start");
        await Expect(Page.Locator(".cover-credit")).ToHaveTextAsync("Tiles by <b>nobody</b>");
        await Wait.UntilAsync(() => tiles > 0);

        await Page.RunAndWaitForRequestAsync(() => Task.Run(site.StartWork), "**/drawings/jobs/*sites=false");
        await Expect(Heading).ToContainTextAsync("trees cover 120 sites");
        await Expect(Page.Locator("#loads")).ToContainTextAsync("bound 12 km");
    }

    private async Task<string> TomorrowAsync() => await Api.SubmitAsync(new BatchRequest
    {
        StartAt = DateTimeOffset.UtcNow.AddDays(1),
        Jobs = [new(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400))],
    });

    /// <summary>Posts with the cookie, and the token that the page has.</summary>
    private async Task<IAPIResponse> PostAsync(string url)
    {
        const string token = "__RequestVerificationToken";
        var form = Page.APIRequest.CreateFormData().Set(token, await Page.Locator($"[name={token}]").First.InputValueAsync());
        return await Page.APIRequest.PostAsync(url, new() { Form = form });
    }
}
