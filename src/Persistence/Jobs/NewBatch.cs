using System.Diagnostics;
using Coppice.Persistence.Idempotency;

namespace Coppice.Persistence.Jobs;

/// <param name="Micros">For a small job, how long it should take; null for one that runs step by step.</param>
internal readonly record struct NewJob(string Name, string Instance, string Problem, int? Micros, long Memory);

internal sealed record NewBatch(IReadOnlyList<NewJob> Jobs, ActivityContext Trace, DateTimeOffset ReceivedAt)
{
    public string? Name { get; init; }

    public bool Listed { get; init; } = true;

    public int Priority { get; init; }

    public DateTimeOffset? StartAt { get; init; }

    public string? Sweep { get; init; }

    public IdempotentRequest? Idempotency { get; init; }
}
