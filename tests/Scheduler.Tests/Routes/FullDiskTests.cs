using System.Net;
using Coppice.Testing.Processes;
using Coppice.Testing.Servers;

namespace Coppice.Scheduler.Tests.Routes;

public sealed class FullDiskTests
{
    [Fact]
    public async Task Serve_says_that_its_disk_is_full_and_goes_on_when_there_is_space_again()
    {
        using var folder = new Scratch();
        await using var disk = await SmallDisk.MountAsync(folder.Path);
        await using var server = await CoppiceProcess.ServeAsync(folder.Path);
        byte[] file = Samples.Points(50_000);

        await disk.FillAsync();
        await server.Api.SendAsync(HttpMethod.Post, "instances", new ByteArrayContent(file))
            .IsProblemAsync(HttpStatusCode.ServiceUnavailable, "disk is full");
        await disk.FreeAsync();

        string job = await server.Api.SubmitAsync(await server.Api.UploadAsync(Samples.Points(50)), Samples.PathMinK(500));
        Assert.Equal(JobState.Succeeded, (await server.Api.JobEndAsync(job)).State);
        await server.ReadyAsync();
    }
}
