using Coppice.Persistence.Tasks;

namespace Coppice.Scheduler.Dispatch;

/// <summary>
/// The window limits the messages that are in flight, which means in the broker or running. It is counted in credits, two for each
/// slot of a live worker. A single task takes both, so it is sent only when a slot is free and never waits in the broker. A packed
/// message is over in a moment and takes one, so that a slot has the next at hand when it ends one. An express message takes none.
/// </summary>
internal static class Window
{
    public const int CreditsPerSlot = 2;

    public static int Credits(this MessageKind kind) => kind switch
    {
        MessageKind.Single => CreditsPerSlot,
        MessageKind.Packed => 1,
        _ => 0,
    };

    public static int Credits(this IEnumerable<(MessageKind Kind, int Count)> inFlight) =>
        inFlight.Sum(messages => messages.Kind.Credits() * messages.Count);
}
