using System.Text.Json;
using Coppice.Contracts.Messages;
using Coppice.Testing.Servers;
using Microsoft.Data.Sqlite;
using RabbitMQ.Client;

namespace Coppice.Deploy.Tests.Upgrades;

/// <summary>Opens what each released version stored, as scripts/record-fixtures recorded it. A fixture is never edited.</summary>
[Collection<OnServers>]
public sealed class UpgradeTests(Servers servers)
{
    private const string Bound = "300";
    private const string NewerMigration = """INSERT INTO "__EFMigrationsHistory" VALUES ('99990101000000_Later', '99.0.0')""";

    private static readonly string Fixtures = Repository.PathOf("tests/Deploy.Tests/Upgrades/Fixtures");

    public static TheoryData<string> Versions { get; } = [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    [Fact]
    public void This_version_has_been_recorded() =>
        Assert.True(Directory.Exists($"{Fixtures}/{Repository.Version}"), "Run scripts/record-fixtures.");

    /// <summary>A release that kept the number would let the last one's workers run its jobs.</summary>
    [Fact]
    public void Each_release_has_a_protocol_of_its_own() => Assert.Distinct(Directory.GetDirectories(Fixtures)
        .Select(folder => JsonElement.Parse(File.ReadAllText($"{folder}/run-tasks.json")).GetProperty("message").GetProperty("version").GetInt32()));

    [Theory, MemberData(nameof(Versions))]
    public async Task A_result_file_is_verified_and_serves_as_a_start(string version)
    {
        var (shell, coppice) = (new Shell($"{Fixtures}/{version}"), CoppiceProcess.Executable);

        await shell.RunAsync(coppice, "verify", "small.csv", "result.json", "--bound", Bound);
        await shell.RunAsync(coppice, "solve", "small.csv", "--start", "result.json", "--bound", Bound, "--time-limit", "0");
        Assert.Equal(1, (await shell.TryAsync(coppice, "verify", "small.csv", "result.json", "--bound", "30")).ExitCode);
    }

    [Theory, MemberData(nameof(Versions))]
    public async Task A_data_folder_gives_its_result_and_finishes_its_jobs(string version)
    {
        var started = DateTimeOffset.UtcNow;
        using var data = CopyOfData(version);
        await using var server = await CoppiceProcess.ServeAsync(data.Path);

        await AssertResumedAsync(server.Api, version, started);
    }

    [Theory, MemberData(nameof(Versions))]
    public async Task A_PostgreSQL_dump_runs_its_message_gives_its_result_and_finishes_its_jobs(string version)
    {
        var started = DateTimeOffset.UtcNow;
        await RestoreAsync(version);
        await using (var migration = CoppiceProcess.Start(["migrate"], servers.Connections))
            Assert.True(await migration.ExitAsync() == 0, migration.Output);
        long backlog = await BacklogAsync();

        // With no scheduler yet, nothing but the recorded message can set the worker going.
        await using var worker = new CoppiceProcess("worker", servers.Connections);
        await worker.ReadyAsync();
        await PublishAsync(File.ReadAllBytes($"{Fixtures}/{version}/run-tasks.json"));
        await Wait.ForAsync(BacklogAsync, tasks => tasks == backlog - 1);

        await using var scheduler = new CoppiceProcess("scheduler", servers.Connections);
        await scheduler.ReadyAsync();
        await AssertResumedAsync(scheduler.Api, version, started);
    }

    [Fact]
    public async Task An_instance_that_1_0_0_stored_whole_is_split_if_it_nears_what_pg_dump_can_write()
    {
        await RestoreAsync("1.0.0");
        Task<object?> SqlAsync(string sql) => PostgresServer.RunAsync(servers.Database.ConnectionString, sql);
        await SqlAsync("INSERT INTO instances (id, name, sites, size, used_at, data) "
            + "VALUES ('ab', 'large', 1, 270000003, 0, convert_to(repeat('1234567', 38571429), 'UTF8'))");
        object? before = await SqlAsync("SELECT md5(data) FROM instances WHERE id = 'ab'");

        await using (var migration = CoppiceProcess.Start(["migrate"], servers.Connections))
            Assert.True(await migration.ExitAsync() == 0, migration.Output);

        const string pieces = "(SELECT 0 AS start, data FROM instances WHERE id = 'ab' UNION ALL SELECT start, data FROM instance_pieces) AS pieces";
        Assert.Equal(16 << 20, await SqlAsync($"SELECT max(length(data)) FROM {pieces}"));
        Assert.Equal(before, await SqlAsync($"SELECT md5(string_agg(data, '' ORDER BY start)) FROM {pieces}"));
    }

    [Fact]
    public async Task A_data_folder_from_a_later_version_is_refused()
    {
        using var data = CopyOfData(Repository.Version);
        using (var connection = new SqliteConnection($"Data Source={data["coppice.db"]};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand(NewerMigration, connection);
            command.ExecuteNonQuery();
        }

        await AssertRefusedAsync("serve", new() { ["Coppice__DataDirectory"] = data.Path });
    }

    [Fact]
    public async Task A_PostgreSQL_database_from_a_later_version_is_refused()
    {
        await RestoreAsync(Repository.Version);
        await PostgresServer.RunAsync(servers.Database.ConnectionString, NewerMigration);

        await Task.WhenAll(AssertRefusedAsync("scheduler", servers.Connections), AssertRefusedAsync("worker", servers.Connections));
    }

    private static async Task AssertRefusedAsync(string command, Dictionary<string, string?> settings)
    {
        await using var server = new CoppiceProcess(command, settings);

        Assert.Equal(2, await server.Child.ExitAsync());
        Assert.Contains("The database is newer than this Coppice", server.Child.Output, StringComparison.Ordinal);
    }

    private static async Task AssertResumedAsync(ApiClient api, string version, DateTimeOffset started)
    {
        string[] names = ["finished", "sent", "path-min-k", "auto"];
        var jobs = (await api.GetAsync<Page<JobInfo>>("jobs")).Items.Where(job => names.Contains(job.Name)).ToDictionary(job => job.Name);
        Assert.Equal("scheduled", Assert.Single((await api.GetAsync<Page<ScheduleInfo>>("schedules")).Items).Name);

        // A later version may add fields.
        var stored = await api.GetAsync<JsonElement>($"jobs/{jobs["finished"].Id}/result");
        Assert.True(jobs["finished"].FinishedAt < started);
        Assert.Equal((stored.GetProperty("count").GetInt32(), "count"), (jobs["finished"].Summary!.Count, jobs["finished"].Summary!.Objective));
        Assert.Contains(jobs["finished"].Id, await api.TextAsync("/jobs"), StringComparison.Ordinal);
        Assert.All(JsonElement.Parse(File.ReadAllText($"{Fixtures}/{version}/result.json")).EnumerateObject(), field =>
            Assert.True(field.Name == "seconds" || JsonElement.DeepEquals(field.Value, stored.GetProperty(field.Name)), field.Name));

        using var scratch = new Scratch();
        foreach (string name in names[1..])
        {
            var job = await api.JobEndAsync(jobs[name].Id);
            Assert.Equal((JobState.Succeeded, null), (job.State, job.Error));
            Assert.True(job.FinishedAt > started);
            File.WriteAllText(scratch["result.json"], await api.TextAsync($"jobs/{job.Id}/result"));
            await new Shell($"{Fixtures}/{version}").RunAsync(
                CoppiceProcess.Executable, "verify", name == "sent" ? "small.csv" : "large.csv", scratch["result.json"], "--bound", Bound);
        }
        if (version != "1.0.0")
            await AssertRoadsOpenAsync(api);
    }

    /// <summary>An edit reads the stops, their map and the cover, and verifies what it makes of them.</summary>
    private static async Task AssertRoadsOpenAsync(ApiClient api)
    {
        var rounds = (await api.GetAsync<Page<JobInfo>>("jobs")).Items.Single(job => job.Name == "on roads");
        Assert.Contains("<trkpt", await api.TextAsync($"jobs/{rounds.Id}/result?format=gpx"), StringComparison.Ordinal);

        var kept = await api.JobEndAsync((await api.PostAsync<Submitted>($"jobs/{rounds.Id}/edits", new EditRequest())).Id);
        Assert.Equal(rounds.Summary!.TotalWeight!.Value, kept.Summary!.TotalWeight!.Value, 1e-9);
    }

    private static Scratch CopyOfData(string version)
    {
        var copy = new Scratch();
        foreach (string file in Directory.GetFiles($"{Fixtures}/{version}/data"))
            File.Copy(file, copy[Path.GetFileName(file)]);
        return copy;
    }

    private async Task RestoreAsync(string version)
    {
        await servers.ResetAsync("restored");
        var database = servers.Database;
        await Shell.InRepository.RunAsync(
            $"PGPASSWORD={database.Password}", PrivatePostgres.Tool("pg_restore"), "--single-transaction", $"--host={database.Host}",
            $"--port={database.Port}", $"--username={database.Username}", $"--dbname={database.Database}",
            $"{Fixtures}/{version}/postgres.dump");
    }

    private async Task<long> BacklogAsync() =>
        (long)(await PostgresServer.RunAsync(servers.Database.ConnectionString, "SELECT tasks FROM backlog"))!;

    private async Task PublishAsync(byte[] message)
    {
        await using var broker = await servers.Rabbit.ConnectAsync();
        await using var channel = await broker.CreateChannelAsync(
            new(publisherConfirmationsEnabled: true, publisherConfirmationTrackingEnabled: true));
        await channel.BasicPublishAsync(
            RunTasks.Queue, "", mandatory: true, new BasicProperties { ContentType = "application/vnd.masstransit+json" }, message);
    }
}
