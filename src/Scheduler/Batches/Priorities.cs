using Coppice.Contracts.Http;

namespace Coppice.Scheduler.Batches;

internal static class Priorities
{
    /// <param name="given">Null where it was left out, or is no whole number.</param>
    /// <exception cref="Refusal">It is null, or out of range.</exception>
    public static int Check(int? given) => given is >= -Api.MaxPriority and <= Api.MaxPriority
        ? given.Value
        : throw Refusal.Invalid("priority", $"The priority must be from -{Api.MaxPriority} to {Api.MaxPriority}.");
}
