namespace Coppice.Solvers.Steps;

/// <summary>What a step returns.</summary>
internal abstract record Outcome
{
    private Outcome()
    {
    }

    /// <summary>The same outcome with its result changed: the final one, or the best so far whenever that is built.</summary>
    public Outcome MapResults(Func<Result, Result> map) => this switch
    {
        Finished finished => new Finished(map(finished.Result)),
        Fork { Best: { } best } fork => fork with { Best = () => map(best()) },
        _ => this,
    };

    /// <summary>From a plan or a join: the solve is over.</summary>
    internal sealed record Finished(Result Result) : Outcome;

    /// <summary>From a branch: its output, for the join.</summary>
    internal sealed record Output(byte[] State) : Outcome;

    /// <summary>From a plan or a join: one or more branches, and the step that follows them all.</summary>
    /// <param name="Shared">Stored once, and given to every branch and to the join.</param>
    internal sealed record Fork(IReadOnlyList<Step> Branches, Step Join, byte[] Shared) : Outcome
    {
        /// <summary>The best cover so far in figures, where there is one.</summary>
        public Progress? Progress { get; init; }

        /// <summary>Builds and verifies that cover, for a runner that saves it.</summary>
        public Func<Result>? Best { get; init; }
    }
}
