using Coppice.Contracts.Http;
using Coppice.Formats;
using Coppice.Formats.Storage;
using Coppice.Persistence.Idempotency;
using Coppice.Persistence.Instances;
using Coppice.Solvers;

namespace Coppice.Scheduler.Instances;

/// <param name="Notes">How the file was read: its format, encoding, columns and so on.</param>
internal sealed record Upload(InstanceInfo Info, IReadOnlyList<(string Label, string Text)> Notes);

/// <summary>Reads files into stored instances.</summary>
internal sealed class Uploads(InstanceStore store, InstanceCache<Instance> cache, IdempotencyStore idempotency) : IDisposable
{
    /// <summary>A larger file waits on disk until it is read.</summary>
    public const int MemoryBytes = 4 << 20;

    /// <summary>Reading takes a core and much memory, so uploads beyond the number of cores wait.</summary>
    private readonly SemaphoreSlim readers = new(Environment.ProcessorCount);

    /// <param name="file">It is read synchronously, so it must be buffered.</param>
    /// <param name="key">The request's idempotency key. Uploading twice is harmless; the key only may not name two instances.</param>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public async Task<Upload> AddAsync(Stream file, string? name, ReadOptions? options, string? key, CancellationToken cancellation)
    {
        name = Labels.Check(name) ?? "upload";
        await readers.WaitAsync(cancellation);
        try
        {
            var (instance, notes) = InstanceReader.Inspect(file, name, options);
            byte[] data = InstanceBlob.Write(instance);
            string id = InstanceStore.IdOf(data);
            await idempotency.OnceAsync(key is null ? null : new IdempotentRequest(key, id), () => Task.FromResult(0L), cancellation);
            await store.AddAsync(id, name, instance.SiteCount, data, cancellation);
            return new Upload(new InstanceInfo(id, name, instance.SiteCount, instance.Weights, instance.Warnings), notes);
        }
        finally
        {
            readers.Release();
        }
    }

    public async Task<(InstanceInfo Info, Instance Instance)?> FindAsync(string id, CancellationToken cancellation)
    {
        if (await store.HeadersAsync([id], cancellation) is not [var header]
            || (await cache.GetAsync([id], cancellation)).GetValueOrDefault(id)?.Value is not { } instance)
            return null;
        return (new InstanceInfo(id, header.Name, instance.SiteCount, instance.Weights, instance.Warnings), instance);
    }

    public void Dispose() => readers.Dispose();
}
