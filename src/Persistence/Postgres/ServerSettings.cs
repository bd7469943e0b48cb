using Npgsql;

namespace Coppice.Persistence.Postgres;

/// <summary>
/// The server's parameters that our statements want. They are not start-up options, which PgBouncer refuses. A direct connection
/// sets them once. Behind a pooler the server's session is shared with others, so each transaction sets them for itself.
/// </summary>
/// <param name="idleSeconds">A transaction that idles this long belongs to a frozen or cut-off process, and is ended to free its locks.</param>
internal sealed class ServerSettings(int idleSeconds)
{
    // Queue rows change state so fast that a bitmap scan, which never marks dead index entries, rereads thousands of them.
    private readonly string forStatements = FormattableString.Invariant(
        $"('jit', 'off'), ('enable_bitmapscan', 'off'), ('random_page_cost', '1.1'), ('idle_in_transaction_session_timeout', '{idleSeconds}s')");

    /// <summary>Whether the latest connection went to a pooler, and not to PostgreSQL itself.</summary>
    public bool IsBehindPooler { get; private set; }

    /// <summary>Call once for each new connection.</summary>
    public async Task InitialiseAsync(NpgsqlConnection connection)
    {
        await using var command = SetUnlessPooled(connection);
        IsBehindPooler = await command.ExecuteScalarAsync() is true;
    }

    /// <inheritdoc cref="InitialiseAsync"/>
    public void Initialise(NpgsqlConnection connection)
    {
        using var command = SetUnlessPooled(connection);
        IsBehindPooler = command.ExecuteScalar() is true;
    }

    /// <summary>Call at the start of each transaction.</summary>
    public async Task BeginAsync(NpgsqlConnection connection, CancellationToken cancellation)
    {
        if (!IsBehindPooler)
            return;
        await using var command = new NpgsqlCommand(
            $"SELECT count(set_config(name, value, true)) FROM (VALUES {forStatements}) AS wanted (name, value)", connection);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    /// <summary>
    /// A pooler makes up the process id that it gives its client, so that id differs from the one that the server reports. The
    /// keepalives free the locks of a client that was cut off in the middle of a statement. The operator's own options come first.
    /// </summary>
    private NpgsqlCommand SetUnlessPooled(NpgsqlConnection connection) => new(FormattableString.Invariant($"""
        SELECT pg_backend_pid() <> {connection.ProcessID}, count(set_config(name, value, false))
        FROM (VALUES {forStatements}, ('tcp_keepalives_idle', '{idleSeconds}'), ('tcp_keepalives_interval', '3'), ('tcp_keepalives_count', '3'))
            AS wanted (name, value) JOIN pg_settings USING (name)
        WHERE source <> 'client' AND pg_backend_pid() = {connection.ProcessID}
        """), connection);
}
