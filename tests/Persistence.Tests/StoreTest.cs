using System.Diagnostics;
using Coppice.Persistence.Tests;
using Coppice.Testing.Servers;

[assembly: AssemblyFixture(typeof(SharedPostgres))]

namespace Coppice.Persistence.Tests;

public enum Engine
{
    Sqlite,
    Postgres,
}

public sealed class SharedPostgres : IAsyncLifetime
{
    internal PostgresServer Server { get; } = new();

    public async ValueTask InitializeAsync() => await Server.StartAsync();

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}

/// <summary>Each test runs on a new database of either engine, and acts as the workers would.</summary>
public abstract class StoreTest(SharedPostgres postgres) : IAsyncDisposable
{
    public static TheoryData<Engine> Engines => [Engine.Sqlite, Engine.Postgres];

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected TestStore Store { get; private set; } = null!;

    private protected NewJob Job { get; private set; }

    public async ValueTask DisposeAsync()
    {
        await Store.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    private protected static RunSpan Span() =>
        new(ActivitySpanId.CreateRandom().ToHexString(), DateTimeOffset.UtcNow, DateTimeOffset.UtcNow);

    private protected static StoredResult Result(int count, string status = "feasible") =>
        new(new ResultSummary(status, count, 1, 1, 0.5, TotalWeight: 10 * count, ResultSummary.CountObjective), [(byte)count]);

    private protected static Completion Solved(ClaimedTask task, int count = 1) => new Completion.Solved(task, Span(), Result(count));

    private protected static Completion Forked(ClaimedTask task, int branches, StoredResult? best = null) => new Completion.Forked(
        task, Span(), [.. Enumerable.Range(0, branches).Select(index => new NewTask("branch", [(byte)index]))],
        new NewTask("join", [99]), [42], best);

    /// <summary>Opens the store, with one batch of this many jobs.</summary>
    private protected async Task<JobRange> OpenAsync(Engine engine, int jobs = 1)
    {
        Store = await TestStore.OpenAsync(engine == Engine.Postgres ? await postgres.Server.CreateDatabaseAsync() : null);
        Job = new NewJob("job", await Store.AddInstanceAsync([1]), "{}", Micros: null, Memory: 1);
        return jobs == 0 ? default : await Store.AddAsync(Batch(jobs));
    }

    private protected NewBatch Batch(int jobs) => TestStore.Batch(Enumerable.Repeat(Job, jobs));

    private protected Task<List<ClaimedTask>> ClaimAsync(IEnumerable<Lease> tickets, string worker = "worker") =>
        Store.Get<Leases>().ClaimAsync(worker, [.. tickets.Select(ticket => (ticket, Span().Id))], Token);

    private protected async Task<List<ClaimedTask>> ClaimAllAsync(string worker = "worker") =>
        await ClaimAsync(await Store.DispatchAsync(), worker);

    private protected async Task<int> FinishAsync(params IEnumerable<Completion> completions) =>
        (await Store.Get<CompletionRecorder>().FinishAsync([.. completions], Token)).Stored.Count;

    private protected Task<int> FailAsync(ClaimedTask task, FailureKind kind) =>
        Store.Get<FailureRecorder>().RecordAsync([new FailedAttempt(task.Lease, kind, "It broke.", Span())], Token);

    private protected async Task<int> ExpireAsync()
    {
        await Store.PassTimeAsync();
        return await Store.Get<OverdueTasks>().ExpireLeasesAsync(Token);
    }
}
