using System.Runtime.CompilerServices;
using Coppice.Persistence.Instances;
using Coppice.Solvers;

namespace Coppice.Scheduler.Instances;

/// <summary>Goes through any number of jobs with their instances, in few queries and bounded memory.</summary>
internal static class InstanceChunks
{
    private const long ChunkBytes = 16 << 20;

    /// <summary>Splits the items, in order, into chunks whose instances are small enough to hold together.</summary>
    public static async IAsyncEnumerable<(List<T> Items, Dictionary<string, Lazy<Instance>> Instances)> ChunksAsync<T>(
        this InstanceCache<Instance> cache, IEnumerable<T> items, Func<T, InstanceHeader> headerOf,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        List<T> chunk = [];
        long bytes = 0;
        foreach (var item in items)
        {
            chunk.Add(item);
            if ((bytes += headerOf(item).Memory) < ChunkBytes)
                continue;
            yield return (chunk, await cache.GetAsync(chunk.Select(member => headerOf(member).Id), cancellation));
            (chunk, bytes) = ([], 0);
        }
        if (chunk.Count > 0)
            yield return (chunk, await cache.GetAsync(chunk.Select(member => headerOf(member).Id), cancellation));
    }
}
