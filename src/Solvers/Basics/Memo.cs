using System.Collections.Concurrent;

namespace Coppice.Solvers;

/// <summary>Values that are computed once, by whichever thread asks first. A computation that throws is not kept.</summary>
internal sealed class Memo
{
    private readonly ConcurrentDictionary<object, Slot> slots = new();

    public T Get<T>(object key, Func<T> compute)
        where T : class
    {
        var slot = slots.GetOrAdd(key, _ => new Slot());
        lock (slot)
            return (T)(slot.Value ??= compute());
    }

    private sealed class Slot
    {
        public object? Value { get; set; }
    }
}
