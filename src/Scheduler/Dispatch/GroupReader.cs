using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>One dispatch group during one pass: reads its ready tasks as they are needed, and packs them into messages in order.</summary>
internal sealed class GroupReader(long key, QueueSnapshot queue, int failuresBeforeIsolation)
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
    public int Credits { get; private set; } = queue.InFlight[key].Credits();

    public bool HasSmallJobsInFlight { get; private set; } = queue.InFlight[key].Any(messages => messages.Kind != MessageKind.Single);

    /// <summary>The kind of the group's next message; null if no task is ready.</summary>
    public async Task<MessageKind?> PeekAsync()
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
        if (!ready.TryPeek(out var next))
            return null;
        return CanBePacked(next) ? MessageKind.Packed : MessageKind.Single;
    }

    /// <summary>Takes the message that <see cref="PeekAsync"/> has just found.</summary>
    public TaskMessage Take()
    {
        var first = ready.Dequeue();
        var message = CanBePacked(first)
            ? new TaskMessage(Pack(first), MessageKind.Packed, Exclusive: false)
            : new TaskMessage([first], MessageKind.Single, Exclusive: first.Failures >= failuresBeforeIsolation);
        Credits += message.Kind.Credits();
        HasSmallJobsInFlight |= message.Kind == MessageKind.Packed;
        return message;
    }

    private List<ReadyTask> Pack(ReadyTask first)
    {
        List<ReadyTask> tasks = [first];
        int? micros = first.Micros;
        while (ready.TryPeek(out var next) && CanBePacked(next) && micros + next.Micros <= MostMicros)
        {
            micros += next.Micros;
            tasks.Add(ready.Dequeue());
        }
        return tasks;
    }

    /// <summary>A small job that keeps failing travels alone, so that it cannot take others down with it.</summary>
    private bool CanBePacked(ReadyTask task) => task.Micros <= MostMicros && task.Failures < failuresBeforeIsolation;
}
