using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;

namespace Coppice.Testing.Processes;

/// <summary>A process that we started, with its output kept. On Linux it dies with us, even if we are killed.</summary>
internal sealed class Child : IAsyncDisposable
{
    private const string SetPriv = "/usr/bin/setpriv";
    private const int KeptLines = 5_000;

    private static readonly BlockingCollection<Action> Launches = StartLauncher();

    private readonly Process process;
    private readonly ConcurrentQueue<string> lines = [];

    private Child(Process process, Action<string>? echo)
    {
        this.process = process;
        process.OutputDataReceived += Keep;
        process.ErrorDataReceived += Keep;
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        void Keep(object sender, DataReceivedEventArgs line)
        {
            if (line.Data is null)
                return;
            echo?.Invoke(line.Data);
            lines.Enqueue(line.Data);
            if (lines.Count > KeptLines)
                lines.TryDequeue(out _);
        }
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>Standard output and standard error together.</summary>
    public string Output => string.Join('\n', lines);

    /// <param name="environment">A null value removes a variable.</param>
    /// <param name="user">Whom to run as, if we are root.</param>
    public static Child Start(
        string program, IEnumerable<string> arguments, IEnumerable<KeyValuePair<string, string?>>? environment = null,
        string? user = null,
        Action<string>? echo = null)
    {
        string[] identity = user is not null && Environment.IsPrivilegedProcess
            ? ["--reuid", user, "--regid", user, "--init-groups"]
            : [];
        var start = File.Exists(SetPriv)
            ? new ProcessStartInfo(SetPriv, [.. identity, "--pdeathsig", "KILL", program, .. arguments])
            : new ProcessStartInfo(program, arguments);
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.WorkingDirectory = Path.GetTempPath();
        foreach (var (name, value) in environment ?? [])
            start.Environment[name] = value;
        var launch = new Task<Process>(() => Process.Start(start)!);
        Launches.Add(launch.RunSynchronously);
        return new Child(launch.GetAwaiter().GetResult(), echo);
    }

    /// <summary>Runs a program to its end.</summary>
    /// <returns>Its output.</returns>
    /// <exception cref="InvalidOperationException">It failed.</exception>
    public static async Task<string> RunAsync(string program, IEnumerable<string> arguments, string? user = null)
    {
        await using var child = Start(program, arguments, user: user);
        return await child.ExitAsync() == 0 ? child.Output : throw new InvalidOperationException($"{program} failed:\n{child.Output}");
    }

    /// <returns>Its exit code.</returns>
    public async Task<int> ExitAsync(TimeSpan? limit = null)
    {
        await process.WaitForExitAsync().WaitAsync(limit ?? Wait.Limit);
        return process.ExitCode;
    }

    /// <summary>Waits for a server to come up, and fails at once if it exits.</summary>
    public Task UntilAsync(Func<Task<bool>> ready) =>
        Wait.UntilAsync(async () => HasExited ? throw new InvalidOperationException($"The process exited:\n{Output}") : await ready());

    /// <param name="signal">A name such as TERM, STOP or CONT.</param>
    public Task SignalAsync(string signal) => RunAsync("sh", ["-c", $"kill -s {signal} {Id.ToString(CultureInfo.InvariantCulture)}"]);

    /// <summary>SIGKILL, to it and all that it started.</summary>
    public async Task KillAsync()
    {
        process.Kill(entireProcessTree: true);
        await process.WaitForExitAsync();
    }

    public ValueTask DisposeAsync() => new(KillAsync());

    /// <summary>A child is signalled when the thread that started it ends, so all are started by one that never does.</summary>
    private static BlockingCollection<Action> StartLauncher()
    {
        BlockingCollection<Action> launches = [];
        new Thread(() =>
        {
            foreach (var launch in launches.GetConsumingEnumerable())
                launch();
        })
        { IsBackground = true }.Start();
        return launches;
    }
}
