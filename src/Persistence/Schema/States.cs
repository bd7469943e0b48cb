using Coppice.Contracts;

namespace Coppice.Persistence.Schema;

internal enum TaskState
{
    /// <summary>Waits for the clock: a later start, or the pause before a retry. With no time, it waits for its batch to resume.</summary>
    Held,

    /// <summary>A join that waits for its branches.</summary>
    Blocked,

    /// <summary>Ready, and not yet in the broker.</summary>
    Pending,
    Sent,
    Running,
    Succeeded,
    Failed,
    Cancelled,
}

/// <summary>States are stored as their names in lower case.</summary>
internal static class States
{
    public static string Text<TState>(this TState state)
        where TState : struct, Enum => state.ToString().ToLowerInvariant();

    public static TState Parse<TState>(string text)
        where TState : struct, Enum => Enum.Parse<TState>(text, ignoreCase: true);

    /// <summary>The state as users see it.</summary>
    public static JobState Public(this TaskState state) => state switch
    {
        TaskState.Running => JobState.Running,
        TaskState.Succeeded => JobState.Succeeded,
        TaskState.Failed => JobState.Failed,
        TaskState.Cancelled => JobState.Cancelled,
        _ => JobState.Queued,
    };
}
