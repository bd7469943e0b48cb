using Coppice.Persistence.Instances;

namespace Coppice.Scheduler.Instances;

/// <summary>For going through any number of jobs with their instances, in few queries and bounded memory.</summary>
internal static class InstanceChunks
{
    private const long ChunkBytes = 16 << 20;

    /// <summary>Splits the items, in order, into chunks whose instances are small enough to hold together.</summary>
    public static IEnumerable<List<T>> Split<T>(IEnumerable<T> items, Func<T, InstanceHeader> headerOf)
    {
        List<T> chunk = [];
        long bytes = 0;
        foreach (var item in items)
        {
            chunk.Add(item);
            bytes += headerOf(item).Memory;
            if (bytes < ChunkBytes)
                continue;
            yield return chunk;
            chunk = [];
            bytes = 0;
        }
        if (chunk.Count > 0)
            yield return chunk;
    }
}
