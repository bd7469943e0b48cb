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
    /// <param name="roadsId">A stored instance, on whose roads the file's points are placed.</param>
    /// <exception cref="InputException">The file cannot be used.</exception>
    public async Task<Upload> AddAsync(
        Stream file, string? name, ReadOptions? options, string? key, CancellationToken cancellation, string? roadsId = null)
    {
        if (roadsId is not null)
            options = (options ?? new ReadOptions()) with { Roads = await NamedByAsync("roads", roadsId, cancellation) };
        name = Labels.Check(name) ?? "upload";
        await readers.WaitAsync(cancellation);
        try
        {
            var (instance, notes) = InstanceReader.Inspect(file, name, options);
            byte[] data = InstanceBlob.Write(instance, roadsId);
            string id = InstanceStore.IdOf(data);
            await idempotency.OnceAsync(key is null ? null : new IdempotentRequest(key, id), () => Task.FromResult(0L), cancellation);
            await store.AddAsync(id, name, instance.SiteCount, data, cancellation, roadsId);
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

    /// <summary>The instance that a parameter of an upload names; null if the parameter is blank.</summary>
    /// <exception cref="Refusal">There is no such instance.</exception>
    public async Task<Instance?> NamedByAsync(string parameter, string? id, CancellationToken cancellation) => string.IsNullOrEmpty(id)
        ? null
        : (await FindAsync(id, cancellation) ?? throw Refusal.Invalid(parameter, $"There is no instance '{id}'.")).Instance;

    public void Dispose() => readers.Dispose();
}
