using Microsoft.Extensions.Caching.Memory;

namespace Coppice.Persistence.Instances;

/// <summary>Decoded instances, up to a limit in bytes. An id is a hash of content, so no entry can go stale.</summary>
/// <param name="decode">Takes a blob and, for stops on roads, the decoded roads, which are cached in their own right.</param>
/// <param name="extraBytes">What a decoded instance may take beyond the estimate from its blob's size.</param>
internal sealed class InstanceCache<TInstance>(
    InstanceStore store, StoreOptions options, Func<byte[], TInstance?, TInstance> decode, Func<TInstance, long>? extraBytes = null)
    : IDisposable
{
    private static readonly TimeSpan Idle = TimeSpan.FromMinutes(10);

    private readonly MemoryCache cache = new(
        new MemoryCacheOptions { SizeLimit = (long)options.InstanceCacheMegabytes << 20, CompactionPercentage = 0.25 });

    /// <summary>
    /// Those that are stored, in one query at most, and one for their roads. Each is decoded when first used, so a damaged one harms only its
    /// own jobs.
    /// </summary>
    public async Task<Dictionary<string, Lazy<TInstance>>> GetAsync(IEnumerable<string> ids, CancellationToken cancellation)
    {
        Dictionary<string, Lazy<TInstance>> found = [];
        List<string> missing = [];
        foreach (string id in ids.Distinct())
        {
            if (cache.Get<Lazy<TInstance>>(id) is { } instance)
                found[id] = instance;
            else
                missing.Add(id);
        }
        if (missing.Count == 0)
            return found;
        var loaded = await store.LoadAsync(missing, cancellation);
        var allRoads = await GetAsync(loaded.Select(each => each.Header.RoadsId).OfType<string>(), cancellation);
        foreach (var (header, data) in loaded)
        {
            var roads = allRoads.GetValueOrDefault(header.RoadsId ?? "");
            found[header.Id] = cache.GetOrCreate(header.Id, entry =>
            {
                entry.SetSize(header.Memory).SetSlidingExpiration(Idle);
                return new Lazy<TInstance>(() => Decode(header, data, roads));
            })!;
        }
        return found;
    }

    public void Clear() => cache.Clear();

    public void Dispose() => cache.Dispose();

    private TInstance Decode(InstanceHeader header, byte[] data, Lazy<TInstance>? roads)
    {
        try
        {
            var instance = decode(data, roads is null ? default : roads.Value);
            if (extraBytes?.Invoke(instance) is > 0 and long extra)
            {
                cache.Remove(header.Id);
                var entry = new MemoryCacheEntryOptions { Size = header.Memory + extra, SlidingExpiration = Idle };
                cache.Set(header.Id, new Lazy<TInstance>(instance), entry);
            }
            return instance;
        }
        catch
        {
            cache.Remove(header.Id);
            throw;
        }
    }
}
