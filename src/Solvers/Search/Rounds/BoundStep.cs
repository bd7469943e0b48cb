using System.Diagnostics;
using Coppice.Solvers.Bounds;
using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Rounds;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>A round's work on the lower bound. It is a branch of its own, and goes on from where the last such step left off.</summary>
/// <param name="Seconds">The most that it may take in a timed run. In a repeatable one it stands for an amount of work.</param>
/// <param name="UpperBound">What the best cover so far achieves, or infinity.</param>
internal sealed record BoundStep(double Seconds, double UpperBound)
{
    public const string Kind = "bound";

    public static BoundStep Read(byte[] state)
    {
        var reader = StepState.Reader(state);
        return new BoundStep(reader.Value<double>(), reader.Value<double>());
    }

    public Step ToStep() => new(Kind, StepState.Writer().Value(Seconds).Value(UpperBound).ToArray());

    /// <summary>It takes over the state's memory.</summary>
    public Findings Prove(Model model, SearchState state, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        var budget = SearchBudget.Of(model.Problem);
        using var deadline = budget.Deadline(Seconds, stop);
        if (!stop.IsCancellationRequested)
            LowerBounds.Tight(model, UpperBound, PlannedBoundShare * Seconds, deadline.Token, state.Memory, IsLate);
        return new Findings(state.Memory, Elapsed());

        double Elapsed() => Stopwatch.GetElapsedTime(started).TotalSeconds;

        bool IsLate() => budget.IsTimed && Elapsed() > LateBoundShare * Seconds;
    }

    internal sealed record Findings(BoundMemory Memory, double Seconds)
    {
        public static Findings Read(byte[] state)
        {
            var reader = StepState.Reader(state);
            return new Findings(BoundMemory.Read(reader), reader.Value<double>());
        }

        public byte[] Write() => Memory.Write(StepState.Writer()).Value(Seconds).ToArray();
    }
}
