using Coppice.Contracts.Messages;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Tasks;

/// <summary>Frees slots for tasks of higher priority. It keeps no state, so any number of schedulers may do so at once.</summary>
internal sealed class Preemption(Database database)
{
    /// <summary>Most tasks end sooner than this by themselves, and stopping one may waste its work.</summary>
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(1);

    /// <summary>Asks one running task of lower priority to stop for each task that has waited too long for a slot.</summary>
    /// <returns>How many were newly asked.</returns>
    public async Task<int> StopLowerPrioritiesAsync(CancellationToken cancellation)
    {
        // Those already asked come first, as their slots are on the way. Then the lowest priority; in it the branches, since those
        // of a search keep their work; and of these the youngest.
        var running = await database.QueryAsync($"""
            SELECT job_id, number, attempt, lane, CASE WHEN stop_attempt = attempt THEN 1 ELSE 0 END AS asked FROM tasks
            WHERE state IN ('sent', 'running') AND state <> 'sent' AND share = {(int)MessageKind.Single} AND checked_attempt = attempt
            AND lane / {DispatchGroups.KeysPerPriority}
                > (SELECT lane FROM tasks WHERE state = 'pending' ORDER BY lane LIMIT 1) / {DispatchGroups.KeysPerPriority}
            ORDER BY asked DESC, lane / {DispatchGroups.KeysPerPriority} DESC, CASE WHEN number < join_number THEN 0 ELSE 1 END, started_at DESC
            """, row => (Lease: TaskSql.ReadLease(row), Priority: DispatchGroups.PriorityOf(row.Long()), Asked: row.Int() == 1), cancellation);
        if (running.Count == 0)
            return 0;
        var waiting = await database.QueryAsync($"""
            SELECT lane FROM (
                SELECT lane, ready_at, protocol FROM tasks WHERE state = 'pending' ORDER BY lane, job_id, number LIMIT {running.Count}) AS next
            WHERE ready_at < {Sql.Now} - {LongestWait} AND protocol <= {Protocol.Current} ORDER BY lane
            """, row => DispatchGroups.PriorityOf(row.Long()), cancellation);
        var victims = running.Zip(waiting).Where(pair => !pair.First.Asked && pair.First.Priority < pair.Second)
            .Select(pair => pair.First.Lease).ToList();
        return victims.Count == 0 ? 0 : await database.ExecuteAsync(
            $"UPDATE tasks SET stop_attempt = attempt FROM {TaskSql.Of(victims, lease => lease)} WHERE {TaskSql.StillLeased}", cancellation);
    }
}
