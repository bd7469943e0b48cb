using Npgsql;

namespace Coppice.Persistence.Postgres;

/// <summary>Npgsql's pool, made to find the primary again after a failover.</summary>
internal sealed class ConnectionPool(NpgsqlDataSource source) : IAsyncDisposable
{
    public NpgsqlDataSource Source => source;

    public async Task<NpgsqlConnection> OpenAsync(CancellationToken cancellation)
    {
        try
        {
            return await source.OpenConnectionAsync(cancellation);
        }
        catch (NpgsqlException)
        {
            ForgetHosts();
            throw;
        }
    }

    public NpgsqlConnection Open()
    {
        try
        {
            return source.OpenConnection();
        }
        catch (NpgsqlException)
        {
            ForgetHosts();
            throw;
        }
    }

    /// <summary>Drops every connection. Those to a demoted primary are healthy, so Npgsql would keep them for ever.</summary>
    public void Clear()
    {
        source.Clear();
        ForgetHosts();
    }

    public ValueTask DisposeAsync() => source.DisposeAsync();

    /// <summary>With a list of hosts, makes the next connection ask each of them whether it is the primary.</summary>
    private void ForgetHosts() => (source as NpgsqlMultiHostDataSource)?.ClearDatabaseStates();
}
