using Coppice.Persistence.Sessions;
using Microsoft.Extensions.Hosting;
using Npgsql;

namespace Coppice.Persistence.Postgres;

/// <summary>
/// Carries <see cref="DispatchSignal"/> from workers to schedulers by NOTIFY. It is sent outside the transaction that caused it, since
/// commits that notify cannot share a flush to disk. A lost one costs only the wait for the dispatcher's next look.
/// </summary>
internal abstract class DispatchSignalRelay : BackgroundService
{
    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                await RelayAsync(stoppingToken);
            }
            catch (Exception) when (!stoppingToken.IsCancellationRequested)
            {
                // The dispatcher and the heartbeat report a database that is down.
                await Task.Delay(TimeSpan.FromMilliseconds(500), stoppingToken);
            }
        }
    }

    protected abstract Task RelayAsync(CancellationToken cancellation);

    internal sealed class Sender(Database database, DispatchSignal dispatch) : DispatchSignalRelay
    {
        protected override async Task RelayAsync(CancellationToken cancellation)
        {
            await dispatch.WaitAsync(Timeout.InfiniteTimeSpan, cancellation);
            await database.ReadAsync(session => session.ExecuteAsync($"NOTIFY coppice"), cancellation);
        }
    }

    /// <summary>A pooler in transaction mode passes on no notification, so behind one this signals at short intervals instead.</summary>
    internal sealed class Listener(PostgresDatabase database, DispatchSignal dispatch) : DispatchSignalRelay
    {
        private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

        /// <summary>After this long with no notification, it checks that the connection is alive and still leads to the primary.</summary>
        private static readonly TimeSpan ProbeInterval = TimeSpan.FromSeconds(3);

        protected override async Task RelayAsync(CancellationToken cancellation)
        {
            await database.UseAsync(connection => ListenAsync(connection, cancellation), cancellation);
            while (database.IsBehindPooler)
            {
                dispatch.Signal();
                await Task.Delay(PollInterval, cancellation);
            }
        }

        /// <summary>Returns only if the connection leads to a pooler.</summary>
        private async Task<bool> ListenAsync(NpgsqlConnection connection, CancellationToken cancellation)
        {
            if (database.IsBehindPooler)
                return false;
            var session = new PostgresSession(connection, cancellation);
            await session.ExecuteAsync($"LISTEN coppice");
            while (true)
            {
                dispatch.Signal();
                while (!await connection.WaitAsync(ProbeInterval, cancellation))
                    await session.ProbeAsync();
            }
        }
    }
}
