using System.Net;

namespace Coppice.Scheduler.Tests.Routes;

[Collection(nameof(OpenServer))]
public sealed class ComparisonTests(OpenServer server)
{
    private ApiClient Api => server.Api;

    /// <summary>
    /// Sites at 0, 1, 2 and 12. Two trees need 2, which exact proves, and two equal ones need 10. One tree weighs 12 either way. The last job
    /// has a bound of its own, so it is another problem, and has no cover.
    /// </summary>
    [Fact]
    public async Task Each_algorithm_is_measured_against_the_best_lower_bound_on_the_same_problem()
    {
        string line = await Api.UploadAsync("id,x,y\na,0,0\nb,1,0\nc,2,0\nd,12,0\n"u8.ToArray());
        object[] problems =
        [
            new { parts = 2, algorithm = "guttmann-beck" }, new { parts = 1, algorithm = "guttmann-beck" },
            new { parts = 2, algorithm = "exact", seed = 7 }, new { parts = 1, algorithm = "exact" },
            new { parts = 1, algorithm = "exact", bounds = 5 },
        ];
        string batch = await Api.SubmitAsync(new BatchRequest { Jobs = problems.Select(problem => new BatchJob(line, Samples.Json(problem))) });
        await Api.BatchEndAsync(batch);

        string[] rows = (await Api.TextAsync($"batches/{batch}/results?format=csv")).Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        string page = await Api.TextAsync($"/batches/{batch}");

        Assert.Equal(
            [
                "algorithm,bestLowerBound,ratio,meanRatio,worstRatio",
                "guttmann-beck,2,5,3,5", "guttmann-beck,12,1,3,5", "exact,2,1,1,1", "exact,12,1,1,1", "exact,0,,1,1",
            ],
            rows.Select(row => string.Join(',', row.Split(',')[^5..])));
        Assert.Matches(
            $"(?s)algorithm-exact.*?>3<.*?>1<.*?>1.000<.*?algorithm-guttmann-beck.*?>2<.*?>0<.*?>3.000<.*?/jobs/j{batch[1..]}-0\">5.000<", page);
    }

    [Fact]
    public async Task A_sweep_of_all_algorithms_leaves_out_those_that_do_not_suit()
    {
        var sweep = new Sweep
        {
            Instances = [await Api.UploadAsync(Samples.Points(20))],
            Problem = Samples.Json(new { iterations = 0 }),
            Parts = [3, 4],
            Algorithms = ["all"],
        };
        string batch = await Api.SubmitAsync(new BatchRequest { Sweep = sweep });
        await Api.BatchEndAsync(batch);

        var jobs = (await Api.GetAsync<Page<JobInfo>>($"jobs?batch={batch}")).Items;

        Assert.Equal(
            ["auto", "min-max", "khani-salavatipour", "auto", "min-max", "khani-salavatipour", "guttmann-beck"],
            jobs.Select(job => job.Problem.TryGetProperty("algorithm", out var name) ? name.GetString() : "auto"));
        Assert.Contains("id=\"algorithms\"", await Api.TextAsync($"/batches/{batch}"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_sweep_of_all_algorithms_is_still_refused_a_problem_with_no_meaning()
    {
        var sweep = new Sweep { Instances = [server.Instance], Parts = [2, 0], Algorithms = ["all"] };

        await Api.SendAsync(HttpMethod.Post, "batches", new BatchRequest { Sweep = sweep })
            .IsProblemAsync(HttpStatusCode.BadRequest, "{\"parts\":0}");
        await Api.SendAsync(HttpMethod.Post, "batches", new BatchRequest { Sweep = sweep with { Algorithms = ["all", "auto"] } })
            .IsProblemAsync(HttpStatusCode.BadRequest, "may list no other");
    }
}
