using Coppice.Testing.Processes;

namespace Coppice.Testing.Servers;

/// <summary>RabbitMQ from Debian's package, in a temporary folder and with a port mapper of its own.</summary>
internal sealed class PrivateRabbit(int port, string password, string configuration = "", string erlangArguments = "") : IServerProcess
{
    /// <summary>The command of this name on the PATH is a wrapper for the system's own node.</summary>
    private const string Program = "/usr/lib/rabbitmq/bin/rabbitmq-server";

    private readonly Scratch folder = new();
    private readonly int mapperPort = Ports.Free();
    private readonly int nodePort = Ports.Free();
    private Child? mapper;
    private Child? server;

    public string Output => server?.Output ?? "";

    public async Task StartAsync(Func<Task<bool>> answers)
    {
        if (!File.Exists(Program))
            throw new InvalidOperationException(
                "The tests need Docker, or Debian's rabbitmq-server package, which scripts/test installs.");
        await File.WriteAllTextAsync(folder["rabbitmq.conf"], $"""
            listeners.tcp.1 = 127.0.0.1:{port}
            default_user = {RabbitServer.User}
            default_pass = {password}
            {configuration}

            """);
        await File.WriteAllTextAsync(folder["plugins"], "[].");
        mapper ??= Child.Start("epmd", ["-address", "127.0.0.1", "-port", $"{mapperPort}"]);
        server = Child.Start(Program, [], new Dictionary<string, string?>
        {
            ["HOME"] = folder.Path,
            ["ERL_EPMD_PORT"] = $"{mapperPort}",
            ["ERL_CRASH_DUMP"] = folder["crash.dump"],
            // The script then becomes the server, and does not stay as its parent.
            ["RUNNING_UNDER_SYSTEMD"] = "true",
            ["RABBITMQ_NODENAME"] = $"coppice{port}@localhost",
            ["RABBITMQ_DIST_PORT"] = $"{nodePort}",
            ["RABBITMQ_CONFIG_FILE"] = folder["rabbitmq.conf"],
            ["RABBITMQ_CONF_ENV_FILE"] = folder["env.conf"],
            ["RABBITMQ_ADVANCED_CONFIG_FILE"] = folder["advanced.config"],
            ["RABBITMQ_ENABLED_PLUGINS_FILE"] = folder["plugins"],
            ["RABBITMQ_MNESIA_BASE"] = folder["data"],
            ["RABBITMQ_LOG_BASE"] = folder["log"],
            ["RABBITMQ_PID_FILE"] = folder["pid"],
            ["RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS"] = "-start_epmd false -kernel inet_dist_use_interface {127,0,0,1} " + erlangArguments,
        });
        await server.UntilAsync(answers);
    }

    public Task KillAsync() => server!.KillAsync();

    public async ValueTask DisposeAsync()
    {
        foreach (var child in new[] { server, mapper }.OfType<Child>())
            await child.DisposeAsync();
        folder.Dispose();
    }
}
