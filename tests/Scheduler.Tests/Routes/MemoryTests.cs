using System.Net;
using Microsoft.Data.Sqlite;

namespace Coppice.Scheduler.Tests.Routes;

/// <summary>Its heap holds a few copies of a result of 200,000 sites, and not eight.</summary>
public sealed class SmallServer() : Server(("DOTNET_GCHeapHardLimit", "0x7000000"));

public sealed class MemoryTests(SmallServer server) : IClassFixture<SmallServer>
{
    private ApiClient Api => server.Api;

    [Fact]
    public async Task Large_downloads_take_turns_and_a_job_that_fits_no_worker_is_refused_with_the_setting()
    {
        var job = new JobRequest(await Api.UploadAsync(Samples.Points(200_000)), Samples.PathMinK(500));
        var solved = await Api.JobEndAsync((await Api.PostAsync<Submitted>("jobs", job)).Id);

        var answers = await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Api.StatusOfAsync($"jobs/{solved.Id}/result?format=html")));

        Assert.All(answers, status => Assert.Equal(HttpStatusCode.OK, status));

        using var database = new SqliteConnection($"Data Source={server.Folder["coppice.db"]};Pooling=false");
        database.Open();
        using var shrink = new SqliteCommand("UPDATE workers SET memory_limit = 18 << 20", database);
        shrink.ExecuteNonQuery();
        await Api.SendAsync(HttpMethod.Post, "jobs", job)
            .IsProblemAsync(HttpStatusCode.RequestEntityTooLarge, "no worker may use more than 18 MB. Raise the workers' memory limit");
    }
}
