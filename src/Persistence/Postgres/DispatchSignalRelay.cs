using Coppice.Persistence.Sessions;
using Microsoft.Extensions.Hosting;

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

    internal sealed class Listener(PostgresDatabase database, DispatchSignal dispatch) : DispatchSignalRelay
    {
        protected override async Task RelayAsync(CancellationToken cancellation)
        {
            await using var connection = await database.Source.OpenConnectionAsync(cancellation);
            await new PostgresSession(connection, cancellation).ExecuteAsync($"LISTEN coppice");
            while (true)
            {
                dispatch.Signal();
                await connection.WaitAsync(cancellation);
            }
        }
    }
}
