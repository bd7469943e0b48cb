using System.Data.Common;
using Coppice.Persistence.Schema;

namespace Coppice.Persistence.Sessions;

/// <summary>Reads a row's columns from left to right.</summary>
internal sealed class Row(DbDataReader reader)
{
    private int column;

    public long Long() => reader.GetInt64(column++);

    public int Int() => reader.GetInt32(column++);

    public bool Bool() => reader.GetBoolean(column++);

    public string Text() => reader.GetString(column++);

    public byte[] Bytes() => reader.GetFieldValue<byte[]>(column++);

    public DateTimeOffset Time() => Microseconds.ToTime(Long());

    public long? LongOrNull() => SkipNull() ? null : Long();

    public int? IntOrNull() => SkipNull() ? null : Int();

    public string? TextOrNull() => SkipNull() ? null : Text();

    public DateTimeOffset? TimeOrNull() => SkipNull() ? null : Time();

    public byte[]? BytesOrNull() => SkipNull() ? null : Bytes();

    public byte[] BytesOrEmpty() => BytesOrNull() ?? [];

    private bool SkipNull()
    {
        if (!reader.IsDBNull(column))
            return false;
        column++;
        return true;
    }
}
