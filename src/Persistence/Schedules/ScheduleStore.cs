using Coppice.Contracts.Http;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Persistence.Schema;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Schedules;

/// <summary>Batches that repeat. This table is the truth, and Hangfire's recurring jobs are made to match it.</summary>
internal sealed class ScheduleStore(Database database)
{
    public Task<long> AddAsync(ScheduleRow schedule, IdempotentRequest? idempotent, CancellationToken cancellation) => database.WriteAsync(
        session => IdempotencyStore.OnceAsync(session, idempotent, async () =>
        {
            if (await InstanceStore.TouchAsync(session, schedule.Instances.Split(' ')) is [var missing, ..])
                throw new MissingInstanceException(missing);
            return await session.NumberAsync($"""
                INSERT INTO schedules (name, cron, time_zone, jobs, created_at, instances, batch)
                VALUES ({schedule.Name}, {schedule.Cron}, {schedule.TimeZone}, {schedule.Jobs},
                    {Sql.Now}, {schedule.Instances}, {schedule.Batch})
                RETURNING id
                """);
        }), cancellation);

    public Task<List<ScheduleInfo>> ListAsync(CancellationToken cancellation) => database.QueryAsync(
        $"SELECT id, name, cron, time_zone, jobs, created_at, paused FROM schedules ORDER BY id",
        row => new ScheduleInfo(Ids.Schedule(row.Long()), row.TextOrNull(), row.Text(), row.Text(),
            row.Int(), row.Time(), row.Bool()), cancellation);

    /// <returns>Null if the schedule is paused or gone.</returns>
    public async Task<byte[]?> BatchAsync(long id, CancellationToken cancellation) => (await database.QueryAsync(
        $"SELECT batch FROM schedules WHERE id = {id} AND NOT paused", row => row.Bytes(), cancellation)).SingleOrDefault();

    public Task<int> SetPausedAsync(long id, bool paused, CancellationToken cancellation) =>
        database.ExecuteAsync($"UPDATE schedules SET paused = {paused} WHERE id = {id}", cancellation);

    public async Task<bool> DeleteAsync(long id, CancellationToken cancellation) =>
        await database.ExecuteAsync($"DELETE FROM schedules WHERE id = {id}", cancellation) > 0;

    /// <summary>Keeps the instances that schedules name from retention.</summary>
    public Task TouchInstancesAsync(CancellationToken cancellation) => database.WriteAsync(async session =>
    {
        var lists = await session.QueryAsync($"SELECT instances FROM schedules", row => row.Text());
        return await InstanceStore.TouchAsync(session, lists.SelectMany(list => list.Split(' ')).ToHashSet());
    }, cancellation);
}
