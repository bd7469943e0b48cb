using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// The window limits the messages that are in flight, which means in the broker or running. It is counted in credits, two for each
/// slot of a live worker. A single task takes both, so in the broker it waits at most behind a packed message. A packed
/// message is over in a moment and takes one, so that a slot has the next at hand when it ends one. An express message takes none.
/// During an upgrade, tasks that the oldest workers cannot read also have to fit the slots of the newest.
/// </summary>
internal sealed class Window
{
    private const int CreditsPerSlot = 2;

    private readonly int oldestProtocol;
    private readonly int newestProtocol;
    private int free;
    private int freeOnNewest;

    /// <param name="queue">It has at least one worker.</param>
    public Window(QueueSnapshot queue)
    {
        oldestProtocol = queue.Workers[0].Protocol;
        newestProtocol = queue.Workers[^1].Protocol;
        free = CreditsPerSlot * queue.Workers.Sum(workers => workers.Slots) - CreditsOf(queue.InFlight);
        freeOnNewest = CreditsPerSlot * queue.Workers[^1].Slots - CreditsOf(queue.InFlight.Where(sent => !AllCanRead(sent.Protocol)));
    }

    public bool IsFull => free <= 0;

    public static int CreditsOf(MessageKind kind) => kind switch
    {
        MessageKind.Single => CreditsPerSlot,
        MessageKind.Packed => 1,
        _ => 0,
    };

    public static int CreditsOf(IEnumerable<InFlight> inFlight) => inFlight.Sum(sent => CreditsOf(sent.Kind) * sent.Count);

    public bool AllCanRead(int protocol) => protocol <= oldestProtocol;

    /// <summary>Whether the workers who can read a task of this protocol have room for it, given that the window is not full.</summary>
    public bool Takes(int protocol) => AllCanRead(protocol) || (protocol <= newestProtocol && freeOnNewest > 0);

    /// <returns>The message, addressed to the workers who can read it.</returns>
    public TaskMessage Add(TaskMessage message)
    {
        free -= CreditsOf(message.Kind);
        if (AllCanRead(message.Tasks[0].Protocol))
            return message;
        freeOnNewest -= CreditsOf(message.Kind);
        return message with { OnlyFor = newestProtocol };
    }
}
