using Coppice.Persistence.Sessions;

namespace Coppice.Persistence.Idempotency;

/// <summary>An idempotency key, and a hash of the request that it came with.</summary>
internal sealed record IdempotentRequest(string Key, string Fingerprint);

/// <summary>The key was used before, for another request.</summary>
internal sealed class KeyReusedException() : Exception("This Idempotency-Key was used before, for a different request.");

/// <summary>
/// Remembers what each keyed request was answered, as one number: the id of what it made, or how many jobs it changed.
/// </summary>
internal sealed class IdempotencyStore(Database database)
{
    /// <summary>Does the work once for the key, in this transaction. A second request waits here until the first has ended.</summary>
    /// <exception cref="KeyReusedException">The key came with another request.</exception>
    public static async Task<long> OnceAsync(Session session, IdempotentRequest? idempotent, Func<Task<long>> work)
    {
        if (idempotent is null)
            return await work();
        int added = await session.ExecuteAsync($"""
            INSERT INTO receipts (id, fingerprint, answer, created_at) VALUES ({idempotent.Key}, {idempotent.Fingerprint}, 0, {Sql.Now})
            ON CONFLICT DO NOTHING
            """);
        if (added == 0)
            return (await FindAsync(session, idempotent))!.Value;
        long answer = await work();
        await session.ExecuteAsync($"UPDATE receipts SET answer = {answer} WHERE id = {idempotent.Key}");
        return answer;
    }

    /// <summary>The same for work that takes many transactions, and does no harm if it is cut short and begun again.</summary>
    public async Task<long> OnceAsync(IdempotentRequest? idempotent, Func<Task<long>> work, CancellationToken cancellation)
    {
        if (await FindAsync(idempotent, cancellation) is { } earlier)
            return earlier;
        long answer = await work();
        return idempotent is null
            ? answer
            : await database.WriteAsync(session => OnceAsync(session, idempotent, () => Task.FromResult(answer)), CancellationToken.None);
    }

    /// <exception cref="KeyReusedException">The key came with another request.</exception>
    public async Task<long?> FindAsync(IdempotentRequest? idempotent, CancellationToken cancellation) =>
        idempotent is null ? null : await database.ReadAsync(session => FindAsync(session, idempotent), cancellation);

    public Task ForgetAsync(TimeSpan age, CancellationToken cancellation) =>
        database.ExecuteAsync($"DELETE FROM receipts WHERE created_at < {Sql.Now} - {age}", cancellation);

    private static async Task<long?> FindAsync(Session session, IdempotentRequest idempotent)
    {
        var found = await session.QueryAsync(
            $"SELECT fingerprint, answer FROM receipts WHERE id = {idempotent.Key}", row => (row.Text(), row.Long()));
        if (found is not [var (fingerprint, answer)])
            return null;
        return fingerprint == idempotent.Fingerprint ? answer : throw new KeyReusedException();
    }
}
