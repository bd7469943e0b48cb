using System.Security.Cryptography;
using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Instances;

/// <param name="Size">The length of its blob.</param>
internal sealed record InstanceHeader(string Id, string Name, int Sites, long Size)
{
    /// <summary>For stops on roads: the instance that holds the roads.</summary>
    public string? RoadsId { get; init; }

    /// <summary>The length of that instance's blob.</summary>
    public long RoadsSize { get; init; }

    /// <summary>Roughly what it takes in memory with its spanning tree and neighbour lists, and with its own graph of any roads.</summary>
    public long Memory => 2 * Size + 400L * Sites + 3 * RoadsSize + 2_000;
}

/// <summary>Instances, each stored once under the hash of its blob.</summary>
internal sealed class InstanceStore(Database database)
{
    /// <summary>The most of a blob that one row holds.</summary>
    public const int PieceBytes = 16 << 20;

    private static readonly TimeSpan UseResolution = TimeSpan.FromHours(1);

    public static string IdOf(byte[] data) => Convert.ToHexStringLower(SHA256.HashData(data).AsSpan(0, 16));

    /// <summary>Keeps these instances from retention for a while.</summary>
    /// <returns>Those that are not stored.</returns>
    public static async Task<List<string>> TouchAsync(Session session, IReadOnlyCollection<string> ids)
    {
        var rows = Rows.OfIds(ids.Order(StringComparer.Ordinal));
        await session.ExecuteAsync($"""
            UPDATE instances SET used_at = {Sql.Now} FROM {rows} WHERE instances.id = v.id AND used_at < {Sql.Now} - {UseResolution}
            """);
        return [.. ids.Except(
            await session.QueryAsync($"SELECT v.id FROM {rows} JOIN instances ON instances.id = v.id", row => row.Text()))];
    }

    /// <exception cref="MissingInstanceException">The roads have been deleted since they were read.</exception>
    public Task AddAsync(
        string id, string name, int sites, byte[] data, CancellationToken cancellation, string? roadsId = null) =>
            database.WriteAsync(async session =>
    {
        if ((await TouchAsync(session, [id])).Count == 0)
            return false;
        if (roadsId is not null && (await TouchAsync(session, [roadsId])).Count > 0)
            throw new MissingInstanceException(roadsId);
        // A second upload of the same file waits here until the first has stored every piece.
        session.MayBeSlow = data.Length > PieceBytes;
        int added = await session.ExecuteAsync($"""
            INSERT INTO instances (id, name, sites, size, roads_id, used_at, data)
            VALUES ({id}, {name}, {sites}, {data.LongLength}, {roadsId}, {Sql.Now}, {Piece(data, 0)})
            ON CONFLICT DO NOTHING
            """);
        for (long start = PieceBytes; added > 0 && start < data.Length; start += PieceBytes)
            await session.ExecuteAsync($"INSERT INTO instance_pieces (instance_id, start, data) VALUES ({id}, {start}, {Piece(data, start)})");
        return added > 0;
    }, cancellation);

    /// <summary>Of those that are stored. The ids may be any text that a caller sent.</summary>
    public Task<List<InstanceHeader>> HeadersAsync(IEnumerable<string> ids, CancellationToken cancellation) => database.QueryAsync(
        $"""
        SELECT v.id, i.name, i.sites, i.size, i.roads_id, coalesce(roads.size, 0)
        FROM {RowsOf(ids)} JOIN instances i ON i.id = v.id LEFT JOIN instances roads ON roads.id = i.roads_id
        """,
        Header, cancellation);

    public async Task<List<(InstanceHeader Header, byte[] Data)>> LoadAsync(IEnumerable<string> ids, CancellationToken cancellation)
    {
        var instances = await database.QueryAsync(
            $"""
            SELECT v.id, i.name, i.sites, i.size, i.roads_id, coalesce(roads.size, 0), i.data
            FROM {RowsOf(ids)} JOIN instances i ON i.id = v.id LEFT JOIN instances roads ON roads.id = i.roads_id
            """,
            row => (Header: Header(row), Data: row.Bytes()), cancellation);
        for (int index = 0; index < instances.Count; index++)
        {
            var (header, first) = instances[index];
            if (first.Length < header.Size)
                instances[index] = (header, await JoinPiecesAsync(header, first, cancellation));
        }
        return instances;
    }

    /// <summary>Deletes those that no job or list of stops names and that nobody has used for this long.</summary>
    public Task<int> DeleteUnusedAsync(TimeSpan age, CancellationToken cancellation) => database.WriteAsync(async session =>
    {
        session.MayBeSlow = true;
        int deleted = await session.ExecuteAsync($"""
            DELETE FROM instances WHERE used_at < {Sql.Now} - {age + 2 * UseResolution}
            AND id IN (SELECT id FROM instances EXCEPT SELECT instance_id FROM jobs EXCEPT SELECT roads_id FROM instances)
            """);
        await session.ExecuteAsync($"DELETE FROM instance_pieces WHERE NOT EXISTS (SELECT 1 FROM instances WHERE id = instance_id)");
        return deleted;
    }, cancellation);

    private static InstanceHeader Header(Row row) =>
        new(row.Text(), row.Text(), row.Int(), row.Long()) { RoadsId = row.TextOrNull(), RoadsSize = row.Long() };

    private static byte[] Piece(byte[] data, long start) =>
        data.Length <= PieceBytes ? data : data[(int)start..(int)Math.Min(data.Length, start + PieceBytes)];

    /// <summary>A piece to a query, so that other callers get their turn at the connections.</summary>
    private async Task<byte[]> JoinPiecesAsync(InstanceHeader header, byte[] first, CancellationToken cancellation)
    {
        byte[] blob = new byte[header.Size];
        first.CopyTo(blob, 0);
        for (long start = first.Length; start < blob.Length;)
        {
            var found = await database.QueryAsync(
                $"SELECT data FROM instance_pieces WHERE instance_id = {header.Id} AND start = {start}", row => row.Bytes(), cancellation);
            if (found is not [{ Length: > 0 } piece])
                throw new InvalidDataException($"The stored instance {header.Id} lacks the piece at byte {start}.");
            piece.CopyTo(blob, start);
            start += piece.Length;
        }
        return blob;
    }

    private static Rows<string> RowsOf(IEnumerable<string> ids) =>
        Rows.OfIds(ids.Where(id => id.All(char.IsAsciiHexDigitLower)));
}
