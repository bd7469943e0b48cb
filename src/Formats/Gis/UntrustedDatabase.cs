using System.Globalization;
using System.Runtime.InteropServices;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace Coppice.Formats.Gis;

/// <summary>
/// A SQLite file from a stranger, opened in memory. Only the stored columns of ordinary tables are read, because a view, a
/// virtual table or a generated column would run the file's own SQL; and it may not yield much more than the file's size.
/// </summary>
internal sealed class UntrustedDatabase : IDisposable
{
    /// <summary>Where the header says whether the file has a write-ahead log, which a database in memory cannot have.</summary>
    private const int JournalBytesAt = 18;

    private const int ReadOnly = 4, MostSchemaBytes = 1 << 20;

    private readonly Input input;
    private readonly SqliteConnection connection = new("Data Source=:memory:;Pooling=False");
    private readonly HashSet<string> tables = new(StringComparer.OrdinalIgnoreCase);
    private GCHandle pinned;
    private long allowedBytes;

    public UntrustedDatabase(Input input)
    {
        this.input = input;
        var file = input.Whole();
        if (file.Length < JournalBytesAt + 2)
            throw Damaged(null);
        file.GetBuffer().AsSpan(JournalBytesAt, 2).Fill(1);
        allowedBytes = SizeLimits.AlwaysAllowedBytes + 4 * file.Length;
        pinned = GCHandle.Alloc(file.GetBuffer(), GCHandleType.Pinned);
        try
        {
            connection.Open();
            raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_LENGTH, LineReader.MostBytes);
            raw.sqlite3_limit(connection.Handle, raw.SQLITE_LIMIT_SQL_LENGTH, MostSchemaBytes);
            raw.sqlite3_exec(connection.Handle, "pragma trusted_schema = off; pragma cell_size_check = on");
            if (raw.sqlite3_deserialize(connection.Handle, "main", pinned.AddrOfPinnedObject(), file.Length, file.Length, ReadOnly) != raw.SQLITE_OK)
                throw Damaged(null);
            // The text that made a table is what SQLite goes by; the other columns of its schema can lie.
            foreach (var row in Query("select name from sqlite_schema where sql like 'create table%'"))
                tables.Add(Text(row["name"]));
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }
    }

    public static string Text(object? value) => value is byte[]? "" : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";

    public bool HasTable(string name) => tables.Contains(name);

    /// <summary>Each row's values by their columns' names. A row is valid until the next is read.</summary>
    public IEnumerable<OrderedDictionary<string, object?>> Rows(string table)
    {
        if (!HasTable(table))
            throw input.Error($"{Cell.Quote(table)} is missing, or is a view, which Coppice does not run; export it as a table.");
        // table_info leaves generated columns out.
        string[] columns = [.. Query($"pragma table_info({Quoted(table)})").Select(column => Quoted(Text(column["name"])))];
        return Query($"select {string.Join(", ", columns)} from {Quoted(table)} not indexed");
    }

    public void Dispose()
    {
        connection.Dispose();
        if (pinned.IsAllocated)
            pinned.Free();
    }

    private static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    private IEnumerable<OrderedDictionary<string, object?>> Query(string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        using var reader = Guarded(command.ExecuteReader);
        string[] names = [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
        OrderedDictionary<string, object?> row = new(StringComparer.OrdinalIgnoreCase);
        while (Guarded(reader.Read))
        {
            for (int column = 0; column < names.Length; column++)
            {
                object value = reader.GetValue(column);
                row[names[column]] = value;
                // Pages that are linked in a circle, or a long default value, would yield without end.
                allowedBytes -= 1 + (value is string text ? text.Length : value is byte[] blob ? blob.Length : 0);
            }
            yield return allowedBytes >= 0 ? row : throw Damaged(null);
        }
    }

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (SqliteException error)
        {
            throw Damaged(error);
        }
    }

    private InputException Damaged(Exception? cause) => new($"{input.Name}: The GeoPackage is damaged or cut short.", cause);
}
