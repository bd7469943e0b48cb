using System.Data.Common;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace Coppice.Persistence.Sessions;

/// <summary>A state of the database that passes, so that a call which failed may work later.</summary>
internal enum Outage
{
    /// <summary>It is down, silent or too busy.</summary>
    Unreachable,

    /// <summary>It takes no writes, as an old primary does after a failover.</summary>
    ReadOnly,
    DiskFull,
}

internal static class Outages
{
    private const int SqliteFull = 13;

    /// <summary>The server has ended a transaction that a frozen or cut-off process left open.</summary>
    private const string IdleInTransactionTimeout = "25P03";

    /// <returns>Null if the error is a fault of the call itself.</returns>
    public static Outage? Of(Exception error) => error switch
    {
        PostgresException { SqlState: PostgresErrorCodes.ReadOnlySqlTransaction } => Outage.ReadOnly,
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } or SqliteException { SqliteErrorCode: SqliteFull } => Outage.DiskFull,
        DbException { IsTransient: true } or PostgresException { SqlState: IdleInTransactionTimeout } => Outage.Unreachable,
        // PgBouncer reports a server that it cannot reach as a violation of the protocol.
        PostgresException { SqlState: PostgresErrorCodes.ProtocolViolation, Routine: null } => Outage.Unreachable,
        // Npgsql has no code for a list of hosts of which none is the primary.
        NpgsqlException when error.Message.Contains("suitable host", StringComparison.Ordinal) => Outage.Unreachable,
        { InnerException: { } inner } => Of(inner),
        _ => null,
    };

    public static string Describe(this Outage outage) => outage switch
    {
        Outage.ReadOnly => "The database is read-only, as it is during a failover.",
        Outage.DiskFull => "The database's disk is full; its operator must free some space.",
        _ => "The database is out of reach.",
    };
}
