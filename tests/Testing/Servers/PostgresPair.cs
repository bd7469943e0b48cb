using Coppice.Testing.Processes;
using Npgsql;

namespace Coppice.Testing.Servers;

/// <summary>A primary with a streaming standby, which can change places. Each keeps its tables on a <see cref="SmallDisk"/>.</summary>
internal sealed class PostgresPair : IServerProcess
{
    private readonly Dictionary<PrivatePostgres, SmallDisk> disks = [];
    private readonly PrivatePostgres[] nodes;

    public PostgresPair()
    {
        Ports = [Processes.Ports.Free(), Processes.Ports.Free()];
        nodes = [Node(Ports[0], other: Ports[1]), Node(Ports[1], other: Ports[0])];
    }

    public string Password { get; } = Guid.NewGuid().ToString("N");

    public IReadOnlyList<int> Ports { get; }

    /// <summary>The position in <see cref="Ports"/> of today's primary.</summary>
    public int PrimaryIndex { get; private set; }

    public SmallDisk PrimaryDisk => disks[Primary];

    private PrivatePostgres Primary => nodes[PrimaryIndex];

    private PrivatePostgres Standby => nodes[1 - PrimaryIndex];

    public async Task StartAsync(Func<Task<bool>> answers)
    {
        if (disks.Count > 0)
        {
            await Primary.StartAsync(answers);
            return;
        }
        await Primary.CreateAsync();
        await Standby.CreateAsync(original: Primary);
        foreach (var node in nodes)
            disks[node] = await MoveTablesAsync(node);
        await Primary.StartAsync(answers);
        await StartStandbyAsync();
    }

    /// <summary>Of the primary.</summary>
    public Task KillAsync() => Primary.KillAsync();

    /// <summary>Makes the primary read-only. It keeps its connections, but for those in a transaction that might still write.</summary>
    public async Task DemoteAsync()
    {
        await SqlAsync(Primary, "ALTER SYSTEM SET default_transaction_read_only = on");
        await SqlAsync(Primary, "SELECT pg_reload_conf()");
        await Wait.UntilAsync(async () => await SqlAsync(Primary, "SHOW transaction_read_only") is "on");
        object? now = await SqlAsync(Primary, "SELECT CAST(now() AS text)");
        await Wait.UntilAsync(async () => await SqlAsync(Primary, $"""
            SELECT count(pg_terminate_backend(pid)) FROM pg_stat_activity WHERE backend_type = 'client backend' AND xact_start < '{now}'
            """) is 0L);
    }

    /// <summary>Promotes the standby once it has every commit of the demoted primary, which stays up.</summary>
    public async Task PromoteAsync()
    {
        await SqlAsync(Primary, "CHECKPOINT");
        object? end = await SqlAsync(Primary, "SELECT CAST(pg_current_wal_flush_lsn() AS text)");
        await Wait.UntilAsync(async () => await SqlAsync(Standby, $"SELECT pg_last_wal_replay_lsn() >= '{end}'") is true);
        await SqlAsync(Standby, "SELECT pg_promote(true, 180)");
        PrimaryIndex = 1 - PrimaryIndex;
    }

    /// <summary>Makes the demoted primary the standby of the new one.</summary>
    public async Task RejoinAsync()
    {
        await Standby.StopAsync("INT");
        await SqlAsync(Primary, "CHECKPOINT");
        await Child.RunAsync(PrivatePostgres.Tool("pg_rewind"),
            ["-D", Standby.Data, "--no-sync", "--source-server", ConnectionInfo(Primary.Port)], PrivatePostgres.Account);
        await StartStandbyAsync();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var node in nodes)
        {
            await node.StopAsync("QUIT");
            if (disks.TryGetValue(node, out var disk))
                await disk.DisposeAsync();
            await node.DisposeAsync();
        }
    }

    /// <summary>The log stays on the real disk. PostgreSQL stops when that one is full, which is the fault of a killed server.</summary>
    private static async Task<SmallDisk> MoveTablesAsync(PrivatePostgres node)
    {
        string tables = Path.Combine(node.Data, "base"), aside = $"{tables}.aside";
        Directory.Move(tables, aside);
        Directory.CreateDirectory(tables);
        var disk = await SmallDisk.MountAsync(tables);
        await Child.RunAsync("sh", ["-c", "cp -a \"$0\"/* \"$1\" && rm -r \"$0\"", aside, tables]);
        return disk;
    }

    private PrivatePostgres Node(int port, int other) => new(port, Password,
        "-c", $"primary_conninfo={ConnectionInfo(other)}", "-c", "wal_log_hints=on", "-c", "wal_keep_size=256MB", "-c", "max_wal_size=256MB",
        "-c", "wal_retrieve_retry_interval=200ms");

    private string ConnectionInfo(int port) => $"host=127.0.0.1 port={port} dbname=postgres user={PostgresServer.User} password={Password}";

    private async Task StartStandbyAsync()
    {
        await Child.RunAsync("touch", [Path.Combine(Standby.Data, "standby.signal")], PrivatePostgres.Account);
        await Standby.StartAsync(async () =>
        {
            try
            {
                return await SqlAsync(Standby, "SELECT status FROM pg_stat_wal_receiver") is "streaming";
            }
            catch (NpgsqlException)
            {
                return false;
            }
        });
    }

    private Task<object?> SqlAsync(PrivatePostgres node, string sql) =>
        PostgresServer.RunAsync($"Host=127.0.0.1;Port={node.Port};Database=postgres;Username={PostgresServer.User};Password={Password}", sql);
}
