using System.Runtime.CompilerServices;
using Coppice.Persistence.Schema;

namespace Coppice.Persistence.Sessions;

/// <summary>
/// A statement that runs on PostgreSQL and SQLite alike. Each interpolated value becomes a parameter, never text;
/// only a <see cref="Fragment"/> or another <see cref="Sql"/> adds to the statement itself.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Sql
{
    private readonly List<object?> parts;

    public Sql(int literalLength, int formattedCount) => parts = new(2 * formattedCount + Math.Min(literalLength, 1));

    /// <summary>
    /// The database's clock in <see cref="Microseconds"/>. Leases use no other, so machines need not agree on the time.
    /// As a subquery it is worked out once for a statement, and not for each of its rows.
    /// </summary>
    public static Fragment Now { get; } = new(
        "(SELECT CAST(extract(epoch FROM statement_timestamp()) * 1000000 AS bigint))", "CAST(unixepoch('subsec') * 1000000 AS integer)");

    /// <summary>SQLite has one writer, and so needs no row locks.</summary>
    public static Fragment SkipLocked { get; } = new("FOR UPDATE SKIP LOCKED", "");

    public IReadOnlyList<object?> Parts => parts;

    public void AppendLiteral(string text) => parts.Add(new Fragment(text, text));

    public void AppendFormatted(Sql other) => parts.AddRange(other.parts);

    public void AppendFormatted(object? value) => parts.Add(value switch
    {
        DateTimeOffset time => Microseconds.Of(time),
        TimeSpan span => span.Ticks / TimeSpan.TicksPerMicrosecond,
        _ => value,
    });
}

/// <summary>Text of a statement, for each database.</summary>
internal sealed record Fragment(string Postgres, string Sqlite);
