using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>One dispatch group during one pass: reads its ready tasks as they are needed, and packs them into messages in order.</summary>
internal sealed class GroupReader(long key, QueueSnapshot queue, IEnumerable<InFlight> inFlight, int failuresBeforeIsolation)
{
    /// <summary>The most small jobs in one message.</summary>
    public const int MostTasks = 128;

    /// <summary>Long enough to make a message's own cost small, and short enough that nobody waits long behind one.</summary>
    private const int MostMicros = 50_000;

    private readonly Queue<ReadyTask> ready = [];
    private ReadyTask? lastRead;
    private bool exhausted;

    public long Key => key;

    public int Priority => DispatchGroups.PriorityOf(key);

    /// <summary>How much of the <see cref="Window"/> the group has, with the messages that this pass has taken.</summary>
    public int Credits { get; private set; } = Window.CreditsOf(inFlight);

    public bool HasSmallJobsInFlight { get; private set; } = inFlight.Any(sent => sent.Kind != MessageKind.Single);

    /// <summary>The first task of the group's next message; null if none is ready.</summary>
    public async Task<ReadyTask?> PeekAsync()
    {
        bool needsMore = ready.Count == 0 || (CanBePacked(ready.Peek()) && ready.Count < MostTasks);
        if (needsMore && !exhausted)
        {
            int wanted = MostTasks - ready.Count;
            var tasks = await queue.Read(key, lastRead, wanted);
            tasks.ForEach(ready.Enqueue);
            lastRead = tasks.LastOrDefault();
            exhausted = tasks.Count < wanted;
        }
        return ready.TryPeek(out var next) ? next : null;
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

    private List<ReadyTask> Pack(ReadyTask first)
    {
        List<ReadyTask> tasks = [first];
        int? micros = first.Micros;
        while (ready.TryPeek(out var next) && CanBePacked(next) && next.Protocol == first.Protocol && micros + next.Micros <= MostMicros)
        {
            micros += next.Micros;
            tasks.Add(ready.Dequeue());
        }
        return tasks;
    }
}
