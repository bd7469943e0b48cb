using System.Text.Json;
using System.Text.RegularExpressions;
using Coppice.Dashboard.Tests.Browser;
using Coppice.Persistence;
using Microsoft.Playwright;

namespace Coppice.Dashboard.Tests.Pages;

/// <summary>These run on both databases, since between them they use every query that the pages make.</summary>
public abstract class BatchTests(Chromium chromium, Site site) : BrowserTest(chromium, site)
{
    private readonly Site site = site;

    private ILocator Rows => Page.Locator("#jobs tbody tr");

    public override async ValueTask InitializeAsync()
    {
        await base.InitializeAsync();
        site.StartWork();
        await Page.GotoAsync("/sign-in");
        if (site is Replicas)
            await SignInAsync(Replicas.Key);
    }

    [Fact]
    public async Task A_running_batch_shows_its_time_left_and_can_be_cancelled()
    {
        string instance = await Api.UploadAsync(Samples.Points(150));
        BatchJob quick = new(instance, Samples.PathMinK(400)), endless = new(instance, Samples.Search(400, seconds: 600));
        string id = await Api.SubmitAsync(new BatchRequest { Jobs = [quick, quick, quick, endless, endless] });
        await Page.GotoAsync($"/batches/{id}");
        await Expect(Page.Locator("#progress")).ToContainTextAsync("3 of 5 jobs");
        await Expect(Page.Locator("#time-left")).ToHaveTextAsync(new Regex(@"\d+ (s|min)"));

        await Button("Cancel batch").ClickAsync();
        await Expect(State).ToHaveTextAsync("Cancelled");
        Assert.Equal(2, (await Api.BatchAsync(id)).Cancelled);
        Assert.Equal(6, (await DownloadAsync("csv")).Length);
    }

    [Fact]
    public async Task A_batch_is_paused_and_given_a_priority_and_one_cause_of_its_failures_is_retried()
    {
        var job = new BatchJob(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400));
        string id = await Api.SubmitAsync(new BatchRequest { Jobs = [job, job, job, job], StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        long first = Ids.JobAt(Ids.ParseBatch(id)!.Value, 0);
        Task SpoilAsync(int index, string from, string to) =>
            site.SqlAsync($"UPDATE jobs SET problem = replace(problem, '{from}', '{to}') WHERE id = {first + index}");
        await SpoilAsync(0, "distance", "<b>toll</b>");
        await SpoilAsync(1, "distance", "height");
        await SpoilAsync(2, "path-min-k", "guesswork");
        await Page.GotoAsync($"/batches/{id}");
        await Button("Pause").ClickAsync();
        await Page.Locator("#priority summary").ClickAsync();
        await Field("New priority").ClickAsync();
        await Field("New priority").FillAsync("-3");
        await Button("Set").ClickAsync();
        await Expect(Page.Locator(".heading")).ToContainTextAsync("priority -3");
        await site.SqlAsync($"UPDATE batches SET start_at = NULL WHERE id = {id[1..]}");
        await Expect(State).ToHaveTextAsync("Paused");
        await Button("Resume").ClickAsync();

        await Expect(State).ToHaveTextAsync("3 failed");
        await Expect(Page.Locator("#causes li")).ToContainTextAsync(
            [new Regex("2 jobs.*no weight '<b>toll</b>'", RegexOptions.Singleline), new Regex("guesswork")]);

        // As many jobs fail again, one of them for a new cause.
        await SpoilAsync(2, "guesswork", "hunch");
        await Api.PostAsync<Changed>($"batches/{id}/retry");
        await Api.BatchEndAsync(id);
        await Page.ReloadAsync();
        await Expect(Page.Locator("#causes li").Last).ToContainTextAsync("hunch");
        await SpoilAsync(0, "<b>toll</b>", "distance");
        await SpoilAsync(1, "height", "distance");
        await SpoilAsync(2, "hunch", "path-min-k");
        await Api.PostAsync<Changed>($"batches/{id}/pause");
        await Button("Retry these").ClickAsync();
        await Expect(State).ToHaveTextAsync("Paused");
        if (site is Laptop)
        {
            await Page.Locator("#priority summary").ClickAsync();
            await Page.IsAccessibleAsync("batch-paused");
        }
        await Api.PostAsync<Changed>($"batches/{id}/resume");
        Assert.True(await Api.BatchEndAsync(id) is { Succeeded: 3, Failed: 1 });
    }

    [Fact]
    public async Task The_table_pages_both_ways_and_finds_jobs_by_name()
    {
        string instance = await Api.UploadAsync(Samples.Points(10));
        var jobs = Enumerable.Range(0, 60).Select(index => new BatchJob(instance, Samples.PathMinK(400), index % 2 == 0 ? "North" : "5%_Süd"));
        string id = await Api.SubmitAsync(new BatchRequest { Jobs = jobs, StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        async Task ShowsAsync(int first, int count)
        {
            await Expect(Rows.First).ToHaveIdAsync($"j{id[1..]}-{first}");
            await Expect(Rows).ToHaveCountAsync(count);
        }

        await Page.GotoAsync($"/batches/{id}");
        await Expect(State).ToHaveTextAsync("Scheduled");
        await Link("Next").ClickAsync();
        await ShowsAsync(25, 25);
        await Link("Next").ClickAsync();
        await ShowsAsync(50, 10);
        await Expect(Link("Next")).ToHaveCountAsync(0);
        await Link("Previous").ClickAsync();
        await ShowsAsync(25, 25);

        await Field("Find by name").FillAsync("%_süd");
        await Page.Keyboard.PressAsync("Enter");
        await ShowsAsync(1, 25);
        await Link("Next").ClickAsync();
        await ShowsAsync(51, 5);
    }

    [Fact]
    public async Task Single_jobs_are_found_behind_a_batch()
    {
        string instance = await Api.UploadAsync(Samples.Points(10));
        string older = await Api.SubmitAsync(instance, Samples.PathMinK(400)), newer = await Api.SubmitAsync(instance, Samples.PathMinK(500));
        await Api.SubmitAsync(new BatchRequest { Jobs = Enumerable.Repeat(new BatchJob(instance, Samples.PathMinK(400)), 30) });

        await Page.GotoAsync("/jobs");
        await Link("Single").ClickAsync();
        await Expect(Rows.First).ToHaveIdAsync(newer);
        await Page.GotoAsync($"/jobs?state=single&after={newer}");
        await Expect(Rows.First).ToHaveIdAsync(older);
        await Link("Previous").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(1);
        await Expect(Rows).ToHaveIdAsync(newer);
    }

    [Fact]
    public async Task A_failure_shows_its_cause_everywhere_and_a_retry_runs_it_again()
    {
        var job = new BatchJob(await Api.UploadAsync(Samples.Points(10)), Samples.PathMinK(400));
        string id = await Api.SubmitAsync(new BatchRequest { Jobs = [job, job], StartAt = DateTimeOffset.UtcNow.AddDays(1) });
        long second = Ids.JobAt(Ids.ParseBatch(id)!.Value, 1);
        // The API takes no job that would fail, so one is spoiled in the store.
        await Api.PostAsync<Changed>($"batches/{id}/cancel");
        await site.SqlAsync($"UPDATE jobs SET problem = replace(problem, 'distance', 'spoiled') WHERE id = {second}");
        await Page.GotoAsync($"/batches/{id}");
        await Button("Retry 2 cancelled").ClickAsync();
        await Expect(State).ToHaveTextAsync("1 failed");
        await Link("Failed 1").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(1);
        await Expect(Rows).ToContainTextAsync("no weight 'spoiled'");

        await Link("Overview").ClickAsync();
        await Expect(Page.Locator("#throughput .failed rect").Last).ToHaveAttributeAsync("data-tip", new Regex(", [1-9] failed"));
        await Page.Locator("#failures tbody a").First.ClickAsync();
        await Expect(Page.Locator("#error")).ToContainTextAsync("no weight 'spoiled'");
        await Expect(Page.Locator("#timeline rect.failed")).ToHaveCountAsync(1);

        await site.SqlAsync($"UPDATE jobs SET problem = replace(problem, 'spoiled', 'distance') WHERE id = {second}");
        await Button("Retry").ClickAsync();
        await Expect(Heading).ToContainTextAsync("cover 10 sites");
    }

    [Fact]
    public async Task A_sweep_charts_the_best_seed_and_the_lower_bound_at_each_value_for_each_instance()
    {
        int[] bounds = [6_000, 100, 3_000];
        var sweep = new Sweep
        {
            Instances = [await Api.UploadAsync(Samples.Points(20, seed: 7), "small.csv"), await Api.UploadAsync(Samples.Points(70), "large.csv")],
            Problem = Samples.Json(new { shape = "tour", depot = "s0", iterations = 50 }),
            Bounds = [.. bounds.Select(bound => JsonSerializer.SerializeToElement(bound))],
            Seeds = [1, 2],
        };
        string id = await Api.SubmitAsync(new BatchRequest { Sweep = sweep });
        await Api.BatchEndAsync(id);
        var large = (await Api.GetAsync<Page<JobInfo>>($"jobs?batch={id}")).Items.Skip(6).Select(job => job.Summary!).Chunk(2).ToList();
        string Tip(int place) =>
            $"Bound {bounds[place]}\nTours: {large[place].Min(seed => seed.Count)}\nLower bound: {large[place].Max(seed => seed.LowerBound)}";

        await Page.GotoAsync($"/batches/{id}");
        await Field("Chart of").SelectOptionAsync(new SelectOptionValue { Label = "large.csv" });
        await Button("Show").ClickAsync();
        await Expect(Page).ToHaveURLAsync(new Regex("chart=1"));
        var marks = Page.Locator("#sweep .tone-0 circle");
        await Expect(marks).ToHaveCountAsync(2);
        await Expect(marks.First).ToHaveAttributeAsync("data-tip", Tip(2));
        await Expect(marks.Last).ToHaveAttributeAsync("data-tip", Tip(0));
        await Expect(Page.Locator("#sweep .tone-0 path")).ToHaveAttributeAsync("d", new Regex(@"^M[\d. ]+H[\d.]+V[\d.]+$"));
        await Expect(Page.Locator("#sweep .floor path")).ToHaveAttributeAsync("d", new Regex(@"^M[\d. ]+V[\d.]+H[\d.]+$"));
        await Expect(Page.Locator("#sweep-beside .tone-0 circle").Last).ToHaveAttributeAsync(
            "data-tip", $"Bound 6000\nTotal: {Solvers.Words.Figure(large[0].Min(seed => seed.TotalWeight!.Value))}");
        await Expect(Page.Locator("#sweep .no-cover circle")).ToHaveAttributeAsync("data-tip", "Bound 100\nNo cover");

        await marks.First.ClickAsync();
        await Expect(Rows.First).ToHaveIdAsync($"j{id[1..]}-10");
        await Link("No cover 4").ClickAsync();
        await Expect(Rows).ToHaveCountAsync(4);
    }

    [Fact]
    public async Task A_sweep_over_parts_charts_the_heaviest_and_each_point_leads_to_its_job()
    {
        var sweep = new Sweep { Instances = [await Api.UploadAsync(Samples.Points(30))], Parts = [2, 4], Algorithms = ["min-max"] };
        await Page.GotoAsync($"/batches/{await Api.SubmitAsync(new BatchRequest { Sweep = sweep })}");
        await Expect(State).ToHaveTextAsync("Finished");
        await Expect(Page.Locator("#sweep .legend li")).ToHaveTextAsync(["Heaviest", "Lower bound"]);
        await Page.Locator("#sweep .tone-0 circle").Last.ClickAsync();
        await Expect(Page.Locator(".heading")).ToContainTextAsync("At most 4 trees");
    }
}

[Collection(nameof(Laptop))]
public sealed class SqliteBatchTests(Chromium chromium, Laptop site) : BatchTests(chromium, site);

[Collection(nameof(Replicas))]
public sealed class PostgresBatchTests(Chromium chromium, Replicas site) : BatchTests(chromium, site);
