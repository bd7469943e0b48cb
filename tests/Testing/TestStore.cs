using System.Diagnostics;
using Coppice.Contracts.Http;
using Coppice.Persistence;
using Coppice.Persistence.Hosting;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Jobs;
using Coppice.Persistence.Postgres;
using Coppice.Persistence.Sessions;
using Coppice.Persistence.Sqlite;
using Coppice.Persistence.Tasks;
using Microsoft.Extensions.DependencyInjection;

namespace Coppice.Testing;

/// <summary>The store on a new database, with no scheduler or worker: the test plays both, and the clock too.</summary>
internal sealed class TestStore : IAsyncDisposable
{
    public const int MaxAttempts = 4;

    private readonly Scratch folder = new();
    private readonly ServiceProvider services;

    private TestStore(string? postgres, Action<IServiceCollection>? more)
    {
        var options = new StoreOptions { LeaseSeconds = 600, MaxAttempts = MaxAttempts, CancelWait = TimeSpan.Zero };
        var collection = new ServiceCollection().AddLogging().AddSingleton(options)
            .AddStore(postgres is null ? new SqliteDatabase(folder.Path) : new PostgresDatabase(postgres, 10, options.Lease));
        more?.Invoke(collection);
        services = collection.BuildServiceProvider();
    }

    public Database Database => Get<Database>();

    /// <param name="postgres">A connection string; null for SQLite.</param>
    public static async Task<TestStore> OpenAsync(string? postgres = null, Action<IServiceCollection>? more = null)
    {
        var store = new TestStore(postgres, more);
        await store.Database.MigrateAsync(CancellationToken.None);
        return store;
    }

    public static NewBatch Batch(IEnumerable<NewJob> jobs) => new(
        [.. jobs], new ActivityContext(ActivityTraceId.CreateRandom(), ActivitySpanId.CreateRandom(), ActivityTraceFlags.Recorded),
        DateTimeOffset.UtcNow);

    public T Get<T>()
        where T : notnull => services.GetRequiredService<T>();

    /// <returns>Its id.</returns>
    public async Task<string> AddInstanceAsync(byte[] blob)
    {
        string id = InstanceStore.IdOf(blob);
        await Get<InstanceStore>().AddAsync(id, "instance", 1, blob, CancellationToken.None);
        return id;
    }

    public async Task<JobRange> AddAsync(NewBatch batch, int maxQueued = int.MaxValue) =>
        JobRange.OfBatch(await Get<BatchWriter>().AddAsync(batch, maxQueued, CancellationToken.None), batch.Jobs.Count);

    /// <summary>Marks every ready task as sent.</summary>
    public async Task<List<Lease>> DispatchAsync()
    {
        var (messages, _) = await Get<Outbox>().TakeAsync(async queue =>
        {
            List<TaskMessage> all = [];
            foreach (long group in queue.Waiting)
            {
                var tasks = await queue.Read(group, null, int.MaxValue);
                all.AddRange(tasks.Select(
                    task => new TaskMessage([task], task.Micros is null ? MessageKind.Single : MessageKind.Packed, Exclusive: false)));
            }
            return all;
        }, CancellationToken.None);
        return [.. messages.SelectMany(message => message.Tasks).Select(task => task.Lease)];
    }

    /// <summary>Lets every lease run out, and every pause and start time pass.</summary>
    public Task PassTimeAsync() => Database.ExecuteAsync($"UPDATE tasks SET due_at = 0", CancellationToken.None);

    public async Task<JobInfo> JobAsync(long id) => (await Get<JobQueries>().FindAsync(id, CancellationToken.None))!;

    public async Task<BatchInfo> BatchAsync(JobRange jobs) =>
        (await Get<BatchQueries>().FindAsync(jobs.Batch, CancellationToken.None))!;

    public async Task<IReadOnlyList<TaskInfo>> TasksAsync(long job) =>
        (await Get<JobQueries>().TasksAsync(job, null, 1_000, CancellationToken.None)).Items;

    public Task<long> NumberAsync(Sql sql) => Database.ReadAsync(session => session.NumberAsync(sql), CancellationToken.None);

    public async ValueTask DisposeAsync()
    {
        await services.DisposeAsync();
        folder.Dispose();
    }
}
