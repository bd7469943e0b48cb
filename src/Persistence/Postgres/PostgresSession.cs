using System.Data.Common;
using System.Globalization;
using System.Text;
using Coppice.Persistence.Sessions;
using Npgsql;

namespace Coppice.Persistence.Postgres;

internal sealed class PostgresSession(NpgsqlConnection connection, CancellationToken cancellation) : Session(cancellation)
{
    public override Task LockAsync(AdvisoryLock key) => ExecuteAsync($"SELECT pg_advisory_xact_lock({(long)key})");

    public override Task<int> ProbeAsync() => ExecuteAsync($"DELETE FROM workers WHERE false");

    protected override IEnumerable<DbCommand> Commands(Sql sql)
    {
        if (sql.Parts.Any(part => part is Rows { Count: 0 }))
            yield break;
        using var command = connection.CreateCommand();
        if (MayBeSlow && command.CommandTimeout is > 0 and < SlowStatementSeconds)
            command.CommandTimeout = SlowStatementSeconds;
        var text = new StringBuilder();
        foreach (object? part in sql.Parts)
        {
            text.Append(part switch
            {
                Fragment fragment => fragment.Postgres,
                Rows rows => $"unnest({string.Join(", ", rows.Columns.Select(column => Bind(command, column.Values)))}) "
                    + $"AS v({string.Join(", ", rows.Columns.Select(column => column.Name))})",
                _ => Bind(command, part),
            });
        }
        command.CommandText = text.ToString();
        yield return command;
    }

    private static string Bind(NpgsqlCommand command, object? value)
    {
        command.Parameters.Add(new NpgsqlParameter { Value = value ?? DBNull.Value });
        return string.Create(CultureInfo.InvariantCulture, $"${command.Parameters.Count}");
    }
}
