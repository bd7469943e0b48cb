namespace Coppice.Persistence.Tasks;

/// <summary>The live workers of one protocol.</summary>
internal sealed record LiveWorkers(int Protocol, int Count, int Slots);

/// <summary>How many messages of one kind are in the broker or running, for one dispatch group and protocol.</summary>
internal sealed record InFlight(long Group, MessageKind Kind, int Protocol, int Count);

/// <summary>What a dispatcher chooses from.</summary>
/// <param name="Workers">By protocol, the oldest first. There is more than one entry only during an upgrade.</param>
/// <param name="Waiting">The groups that have a task ready, by key.</param>
/// <param name="Read">Reads a group's next ready tasks, after the one given and up to a number.</param>
internal sealed record QueueSnapshot(
    IReadOnlyList<LiveWorkers> Workers, IReadOnlyList<InFlight> InFlight, IReadOnlyList<long> Waiting,
    Func<long, ReadyTask?, int, Task<List<ReadyTask>>> Read);
