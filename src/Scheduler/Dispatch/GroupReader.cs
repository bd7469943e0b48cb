using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>One dispatch group during one pass: reads its ready tasks as they are needed, and packs them into messages in order.</summary>
internal sealed class GroupReader(long key, QueueSnapshot queue, IEnumerable<InFlight> inFlight, int failuresBeforeIsolation)
{
    /// <summary>The most small jobs in one message, while the group has yet to reach every slot.</summary>
    public const int MostTasks = 128;

    /// <summary>
    /// Once it has, its messages may be this many times as large. A message costs as much as dozens of small jobs do, but large ones
    /// from the start would give a short batch to a single slot.
    /// </summary>
    public const int BacklogFactor = 4;

    /// <summary>The estimated time of a message: long enough to make its own cost small, and short enough that nobody waits long.</summary>
    private const int MostMicros = 50_000;

    /// <summary>Most passes have room for only a few single tasks.</summary>
    private const int FirstRead = 16;

    private readonly int slots = queue.Workers.Sum(workers => workers.Slots);
    private readonly Queue<ReadyTask> ready = [];
    private ReadyTask? lastRead;
    private bool exhausted;

    public long Key => key;

    public int Priority => DispatchGroups.PriorityOf(key);

    /// <summary>How much of the <see cref="Window"/> the group has, with the messages that this pass has taken.</summary>
    public int Credits { get; private set; } = Window.CreditsOf(inFlight);

    public bool HasSmallJobsInFlight { get; private set; } = inFlight.Any(sent => sent.Kind != MessageKind.Single);

    private int Factor => Credits >= slots ? BacklogFactor : 1;

    /// <summary>The first task of the group's next message; null if none is ready.</summary>
    public async Task<ReadyTask?> PeekAsync()
    {
        if (ready.Count == 0)
            await ReadAsync(FirstRead);
        if (!ready.TryPeek(out var next))
            return null;
        if (CanBePacked(next))
            await ReadAsync(Factor * MostTasks - ready.Count);
        return next;
    }

    /// <summary>Takes the message that <see cref="PeekAsync"/> has just found.</summary>
    public TaskMessage Take()
    {
        var first = ready.Dequeue();
        var message = CanBePacked(first)
            ? new TaskMessage(Pack(first), MessageKind.Packed, Exclusive: false)
            : new TaskMessage([first], MessageKind.Single, Exclusive: first.Failures >= failuresBeforeIsolation);
        Credits += Window.CreditsOf(message.Kind);
        HasSmallJobsInFlight |= message.Kind == MessageKind.Packed;
        return message;
    }

    /// <summary>A small job that keeps failing travels alone, so that it cannot take others down with it.</summary>
    public bool CanBePacked(ReadyTask task) => task.Micros <= MostMicros && task.Failures < failuresBeforeIsolation;

    private async Task ReadAsync(int wanted)
    {
        if (exhausted || wanted <= 0)
            return;
        var tasks = await queue.Read(key, lastRead, wanted);
        tasks.ForEach(ready.Enqueue);
        lastRead = tasks.LastOrDefault();
        exhausted = tasks.Count < wanted;
    }

    private List<ReadyTask> Pack(ReadyTask first)
    {
        List<ReadyTask> tasks = [first];
        int? micros = first.Micros;
        while (ready.TryPeek(out var next) && CanBePacked(next) && next.Protocol == first.Protocol && micros + next.Micros <= Factor * MostMicros)
        {
            micros += next.Micros;
            tasks.Add(ready.Dequeue());
        }
        return tasks;
    }
}
