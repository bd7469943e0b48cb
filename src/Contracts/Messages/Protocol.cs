namespace Coppice.Contracts.Messages;

/// <summary>
/// One number for all that a worker must understand: the message, the problem's options and the stored blobs. A task carries the
/// protocol of the process that made it, and only a worker of that protocol or a later one may run it. So a new option needs no
/// rule of its own, and each release raises <see cref="Current"/>.
/// </summary>
internal static class Protocol
{
    /// <summary>That of release 1.0.0, which writes no protocol into its rows.</summary>
    public const int First = 1;

    public const int Current = 2;
}
