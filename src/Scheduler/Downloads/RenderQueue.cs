using System.Threading.RateLimiting;
using Coppice.Persistence.Instances;

namespace Coppice.Scheduler.Downloads;

/// <summary>Bounds the memory that results take while they are decoded and written out. Requests beyond it wait, in order of arrival.</summary>
internal sealed class RenderQueue(InstanceStore store) : IDisposable
{
    /// <summary>The instance, the result, and the largest of the formats while it is built.</summary>
    private const int BytesPerSite = 500;

    /// <summary>A quarter of what the process may use. A result that needs more is written while no other large one is.</summary>
    private static readonly int BudgetMegabytes = (int)Math.Max(1, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 >> 20);

    private readonly ConcurrencyLimiter megabytes = new(new ConcurrencyLimiterOptions
    {
        PermitLimit = BudgetMegabytes,
        QueueLimit = int.MaxValue / 2,
        QueueProcessingOrder = QueueProcessingOrder.OldestFirst,
    });

    /// <summary>Waits for the memory to write a result on this instance, and holds it until the answer is disposed.</summary>
    /// <returns>Null for a small one, which never waits.</returns>
    public async Task<IDisposable?> EnterAsync(string instance, CancellationToken cancellation) =>
        await store.HeadersAsync([instance], cancellation) is [var header] ? await EnterAsync(header, cancellation) : null;

    /// <inheritdoc cref="EnterAsync(string, CancellationToken)"/>
    public async Task<IDisposable?> EnterAsync(InstanceHeader instance, CancellationToken cancellation)
    {
        long needed = (2 * instance.Size + (long)BytesPerSite * instance.Sites) >> 20;
        return needed == 0 ? null : await megabytes.AcquireAsync((int)Math.Min(needed, BudgetMegabytes), cancellation);
    }

    public void Dispose() => megabytes.Dispose();
}
