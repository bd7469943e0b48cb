using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>All that a runner gives a step.</summary>
internal sealed record StepContext(Model Model)
{
    /// <summary>For a branch or a join: what their fork shared.</summary>
    public byte[] Shared { get; init; } = [];

    /// <summary>For a join: the branches' outputs, in the fork's order.</summary>
    public IReadOnlyList<byte[]> Outputs { get; init; } = [];

    /// <summary>How many branches the runner can run at once. Only a timed search lets this change its answer.</summary>
    public int Width { get; init; } = 1;

    /// <summary>How many threads this one step may use.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>For a plan: the timestamp from which the time limit counts, if work was done for it before the algorithm was called.</summary>
    public long? Started { get; init; }

    /// <summary>
    /// Asks the step to end now. A search returns what it has, and its join then finishes with the best cover;
    /// any other step throws <see cref="OperationCanceledException"/>.
    /// </summary>
    public CancellationToken Stop { get; init; }
}
