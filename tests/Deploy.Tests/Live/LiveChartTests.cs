using System.Globalization;
using System.Net;
using System.Text.Json;
using Coppice.Deploy.Tests.Chart;
using Coppice.Testing.Servers;
using Npgsql;

namespace Coppice.Deploy.Tests.Live;

/// <summary>Plays the parts of the kubelet, KEDA and Prometheus, each from what the rendered chart tells it.</summary>
[Collection<OnServers>]
public sealed class LiveChartTests(Servers servers, Release release)
{
    [Theory]
    [InlineData($"{Manifests.Trial} {Manifests.WithKeda} --set serviceMonitor.enabled=true")]
    [InlineData($"{Manifests.Production} --set postgres.sslMode=prefer")]
    public async Task The_published_executable_scales_from_zero_and_runs_a_job_as_the_chart_starts_it(string values)
    {
        var chart = await Manifests.RenderAsync(values);
        await ProvideAsync(chart);
        var (probes, workerProbes) = (chart.Container("scheduler"), chart.Container("worker"));

        // Until a scheduler has migrated the database, a worker is alive but not ready.
        await using (var early = await StartAsync(chart, "worker"))
        {
            Assert.Equal(HttpStatusCode.OK, await early.StatusOfAsync(workerProbes.LivenessProbe.HttpGet.Path));
            Assert.Equal(HttpStatusCode.ServiceUnavailable, await early.StatusOfAsync(workerProbes.ReadinessProbe.HttpGet.Path));
        }

        await using var scheduler = await StartAsync(chart, "scheduler");
        await scheduler.UntilOkAsync(probes.ReadinessProbe.HttpGet.Path);
        Assert.Equal(HttpStatusCode.OK, await scheduler.StatusOfAsync(probes.LivenessProbe.HttpGet.Path));
        Assert.Equal(HttpStatusCode.Unauthorized, await scheduler.StatusOfAsync("jobs"));
        Assert.Equal(0, await BacklogAsync(chart));

        using var api = new ApiClient(scheduler.Url, chart.Variables("scheduler")["Coppice__ApiKeys__0"]);
        byte[] points = Samples.Points(3_000);
        string instance = await api.UploadAsync(points);
        string[] jobs = [await api.SubmitAsync(instance, Samples.PathMinK(900)), await api.SubmitAsync(instance, Samples.PathMinK(1_500))];
        Assert.Equal(2, await BacklogAsync(chart));

        await using var worker = await StartAsync(chart, "worker");
        await worker.UntilOkAsync(workerProbes.ReadinessProbe.HttpGet.Path);
        Assert.All(await Task.WhenAll(jobs.Select(api.JobEndAsync)), job => Assert.Equal(JobState.Succeeded, job.State));
        var expected = Results.SolveLocally(Samples.Read(points), Samples.PathMinK(900));
        Assert.True(Results.AreSame(expected, await api.GetAsync<JsonElement>($"jobs/{jobs[0]}/result")));
        Assert.Equal(0, await BacklogAsync(chart));
        Assert.Equal(Math.Ceiling(workerProbes.Resources.Limits["cpu"].ToDecimal()), Assert.Single(await api.WorkersAsync()).Slots);

        var scrape = Assert.Single(chart.Custom<ServiceMonitor>().Endpoints);
        string key = chart.Secrets[(scrape.Authorization.Credentials.Name, scrape.Authorization.Credentials.Key)];
        foreach (var (role, container) in new[] { ("worker", worker), ("scheduler", scheduler) })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await container.StatusOfAsync(scrape.Path));
            Assert.Equal(HttpStatusCode.OK, await container.StatusOfAsync(scrape.Path, key));
            await container.StopAsync(TimeSpan.FromSeconds(chart.Deployment(role).Spec.Template.Spec.TerminationGracePeriodSeconds!.Value));
        }
    }

    [Fact]
    public async Task The_trials_RabbitMQ_takes_its_containers_limit_for_all_the_memory_that_there_is()
    {
        var variables = (await Manifests.RenderAsync($"{Manifests.Trial} --set trial.rabbitmq.resources.limits.memory=700Mi")).Variables("rabbitmq");
        string arguments = variables["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"]
            .Replace("$(MEMORY_LIMIT)", variables["MEMORY_LIMIT"], StringComparison.Ordinal);
        await using var rabbit = new PrivateRabbit(Ports.Free(), "password", "log.console = true", arguments);

        await rabbit.StartAsync(() => Task.FromResult(rabbit.Output.Contains("Memory high watermark", StringComparison.Ordinal)));

        Assert.Matches("Memory high watermark set to .* of 700 MiB", rabbit.Output);
    }

    /// <summary>Makes the database, points the servers' Secrets at our servers, and fills the Secrets that an operator would.</summary>
    private async Task ProvideAsync(Manifests chart)
    {
        foreach (var variable in chart.Container("scheduler").Env)
        {
            if (variable.ValueFrom?.SecretKeyRef is not { } entry)
                continue;
            string? own = chart.Secrets.GetValueOrDefault((entry.Name, entry.Key));
            chart.Secrets[(entry.Name, entry.Key)] = variable.Name switch
            {
                "PGPASSWORD" => servers.Postgres.Password,
                "ConnectionStrings__RabbitMq" =>
                    new UriBuilder(own ?? $"{servers.Rabbit.Uri}") { Password = servers.Rabbit.Password }.ToString(),
                _ => own ?? $"{Guid.NewGuid()}",
            };
        }
        await servers.ResetAsync(new NpgsqlConnectionStringBuilder(chart.Variables("scheduler")["ConnectionStrings__Postgres"]).Database!);
    }

    private async Task<Container> StartAsync(Manifests chart, string role)
    {
        var spec = chart.Container(role);
        var port = Assert.Single(spec.Ports);
        Assert.All([spec.StartupProbe, spec.LivenessProbe, spec.ReadinessProbe], probe => Assert.Equal(port.Name, probe.HttpGet.Port.Value));
        var container = new Container(await release.Executable, spec.Args, chart.Variables(role), port.ContainerPort, servers);
        await container.UntilOkAsync(spec.StartupProbe.HttpGet.Path);
        return container;
    }

    private async Task<double> BacklogAsync(Manifests chart)
    {
        var scaler = Assert.Single(chart.Custom<ScaledObject>().Triggers).Metadata;
        var password = chart.Custom<TriggerAuthentication>().SecretTargetRef.Single(entry => entry.Parameter == "password");
        string connection = $"Host={servers.Database.Host};Port={servers.Database.Port};Database={scaler.DbName};Username={scaler.UserName};"
            + $"Password={chart.Secrets[(password.Name, password.Key)]};SSL Mode={scaler.Sslmode}";
        return Convert.ToDouble(await PostgresServer.RunAsync(connection, scaler.Query), CultureInfo.InvariantCulture);
    }
}
