using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using Coppice.Contracts.Http;
using Coppice.Persistence.Sessions;
using Microsoft.Extensions.Caching.Memory;

namespace Coppice.Persistence.Jobs;

/// <summary>Sorts failed jobs by cause. Two errors have one cause if they differ only in numbers, quoted names and the worker.</summary>
internal sealed partial class FailureGroups(Database database) : IDisposable
{
    private const int MostGroupsKept = 10_000;
    private static readonly TimeSpan KeptFor = TimeSpan.FromMinutes(10);

    private readonly MemoryCache kept = new(new MemoryCacheOptions { SizeLimit = MostGroupsKept });

    /// <summary>The largest first. Grouping sorts every error, so its outcome is kept until another job fails or one is retried.</summary>
    public Task<IReadOnlyList<FailureGroup>> ListAsync(JobRange range, CancellationToken cancellation) => database.ReadAsync(async session =>
    {
        session.MayBeSlow = true;
        var version = (await session.QueryAsync(
            $"SELECT count(*), coalesce(max(finished_at), 0) FROM jobs WHERE {FailedIn(range)}", row => (row.Long(), row.Long()))).Single();
        if (kept.Get<Listing>(range) is { } listing && listing.Version == version)
            return listing.Groups;
        var groups = await GroupAsync(session, range);
        kept.Set(range, new Listing(version, groups), new MemoryCacheEntryOptions { Size = 1 + groups.Count, SlidingExpiration = KeptFor });
        return groups;
    }, cancellation);

    /// <summary>The jobs of the range that failed for one cause.</summary>
    public static async Task<IEnumerable<long>> JobsAsync(Session session, JobRange range, string cause) =>
        (await session.QueryAsync($"SELECT id, coalesce(error, '') FROM jobs WHERE {FailedIn(range)}", row => (Id: row.Long(), Error: row.Text())))
            .GroupBy(job => job.Error, job => job.Id).Where(same => CauseOf(same.Key) == cause).SelectMany(same => same);

    public void Dispose() => kept.Dispose();

    private static async Task<IReadOnlyList<FailureGroup>> GroupAsync(Session session, JobRange range)
    {
        var errors = await session.QueryAsync(
            $"SELECT coalesce(error, ''), count(*), min(id) FROM jobs WHERE {FailedIn(range)} GROUP BY error ORDER BY min(id)",
            row => (Text: row.Text(), Jobs: row.Int(), First: row.Long()));
        return [.. errors.GroupBy(error => CauseOf(error.Text))
            .Select(same => new FailureGroup(same.Key, same.Sum(error => error.Jobs), Ids.Job(same.First().First), same.First().Text))
            .OrderByDescending(group => group.Jobs)];
    }

    private static Sql FailedIn(JobRange range) => $"state = 'failed' AND id >= {range.First} AND id < {range.End}";

    private static string CauseOf(string error) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Particulars().Replace(error, "*"))), 0, 4);

    [GeneratedRegex(@"The worker \S+|(?<!\w)'[^']*'|\d+([.,]\d+)*")]
    private static partial Regex Particulars();

    /// <param name="Version">A retry lowers the number of failed jobs, and a failure raises the time of the latest.</param>
    private sealed record Listing((long Jobs, long LatestAt) Version, IReadOnlyList<FailureGroup> Groups);
}
