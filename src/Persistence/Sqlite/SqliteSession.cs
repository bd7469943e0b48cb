using System.Data.Common;
using System.Globalization;
using System.Text;
using Coppice.Persistence.Sessions;
using Microsoft.Data.Sqlite;

namespace Coppice.Persistence.Sqlite;

internal sealed class SqliteSession(SqliteConnection connection, CancellationToken cancellation) : Session(cancellation)
{
    /// <summary>There is only one writer, so it needs no lock.</summary>
    public override Task LockAsync(AdvisoryLock key) => Task.CompletedTask;

    /// <summary>It only reads, since a write would wait for the one writer.</summary>
    public override Task<int> ProbeAsync() => ExecuteAsync($"SELECT 1");

    protected override IEnumerable<DbCommand> Commands(Sql sql)
    {
        using var command = connection.CreateCommand();
        var text = new StringBuilder();
        List<(SqliteParameter Parameter, Array Values)> columns = [];
        foreach (object? part in sql.Parts)
        {
            if (part is Rows rows)
            {
                columns = rows.Columns.ConvertAll(column => (Bind(command, null), column.Values));
                text.Append("(SELECT ")
                    .AppendJoin(
                        ", ", rows.Columns.Select((column, index) => $"{columns[index].Parameter.ParameterName} AS {column.Name}"))
                    .Append(") AS v");
            }
            else
            {
                text.Append(part is Fragment fragment ? fragment.Sqlite : Bind(command, part).ParameterName);
            }
        }
        command.CommandText = text.ToString();
        for (int row = 0; row < (columns.Count == 0 ? 1 : columns[0].Values.Length); row++)
        {
            foreach (var (parameter, values) in columns)
                parameter.Value = values.GetValue(row) ?? DBNull.Value;
            yield return command;
        }
    }

    private static SqliteParameter Bind(SqliteCommand command, object? value) =>
        command.Parameters.AddWithValue(
            string.Create(CultureInfo.InvariantCulture, $"$p{command.Parameters.Count}"), value ?? DBNull.Value);
}
