using Coppice.Persistence.Idempotency;

namespace Coppice.Persistence.Tests.Jobs;

public sealed class BatchWriterTests(SharedPostgres postgres) : StoreTest(postgres)
{
    [Theory, MemberData(nameof(Engines))]
    public async Task A_batch_that_breaks_half_way_leaves_nothing_and_its_key_stays_free(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        var idempotent = new IdempotentRequest("key", "body");
        var broken = TestStore.Batch([.. Enumerable.Repeat(Job, JobRange.ChunkSize),
            Job with { Problem = null! }]) with
        { Idempotency = idempotent };

        await Assert.ThrowsAnyAsync<System.Data.Common.DbException>(() => Store.AddAsync(broken));

        Assert.Equal(0, await Store.NumberAsync(
            $"SELECT (SELECT count(*) FROM batches) + (SELECT count(*) FROM jobs) + (SELECT count(*) FROM tasks)"));
        Assert.Null(await Store.Get<IdempotencyStore>().FindAsync(idempotent, Token));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task A_key_makes_one_batch_and_is_refused_for_another_body(Engine engine)
    {
        await OpenAsync(engine, jobs: 0);
        var batch = Batch(10) with { Idempotency = new IdempotentRequest("key", "body") };

        var made = await Task.WhenAll(Enumerable.Range(0, 5).Select(_ => Task.Run(() => Store.AddAsync(batch))));

        Assert.Single(made.Distinct());
        Assert.Equal(10, await Store.NumberAsync($"SELECT count(*) FROM jobs"));
        await Assert.ThrowsAsync<KeyReusedException>(() => Store.AddAsync(batch with { Idempotency = new IdempotentRequest("key", "another") }));
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task The_limit_on_queued_jobs_counts_those_that_have_not_started(Engine engine)
    {
        await OpenAsync(engine, jobs: 8);
        await Assert.ThrowsAsync<QueueFullException>(() => Store.AddAsync(Batch(3), maxQueued: 10));

        await ClaimAsync((await Store.DispatchAsync()).Take(1));

        Assert.Equal(3, (await Store.BatchAsync(await Store.AddAsync(Batch(3), maxQueued: 10))).Queued);
    }

    [Theory, MemberData(nameof(Engines))]
    public async Task Lanes_come_by_priority_then_age_and_a_later_start_waits_for_its_time(Engine engine)
    {
        var first = await OpenAsync(engine);
        var low = await Store.AddAsync(Batch(1) with { Priority = -100 });
        var later = await Store.AddAsync(Batch(1) with { StartAt = DateTimeOffset.UtcNow.AddHours(1) });
        var second = await Store.AddAsync(Batch(1));
        var high = await Store.AddAsync(Batch(1) with { Priority = 100 });
        Assert.Equal(0, await Store.Get<OverdueTasks>().ReleaseHeldAsync(Token));

        Assert.Equal([high.First, first.First, second.First, low.First], (await Store.DispatchAsync()).Select(lease => lease.Job));

        await Store.PassTimeAsync();
        await Store.Get<OverdueTasks>().ReleaseHeldAsync(Token);
        Assert.Equal(later.First, Assert.Single(await Store.DispatchAsync()).Job);
    }
}
