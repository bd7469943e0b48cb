using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>All that one round of the search hands to the next.</summary>
/// <param name="Parts">The best so far. Until the search finds a cover, they are too many or do not all fit.</param>
/// <param name="Left">Seconds, or in a repeatable run moves.</param>
/// <param name="Moves">How many have been tried, on all threads and workers.</param>
internal sealed record SearchState(List<Part> Parts, double LowerBound, double? Guarantee, double Left, int Round = 0, long Moves = 0)
{
    /// <summary>Whether the last round left the objective as it was.</summary>
    public bool IsStalled { get; init; }

    /// <summary>Where the work on the lower bound left off.</summary>
    public BoundMemory Memory { get; init; } = new();

    /// <summary>That work rests until a round that ends with so much of the budget used.</summary>
    public double BoundDue { get; init; }

    public static SearchState Read(byte[] state, Model model)
    {
        var reader = StepState.Reader(state);
        return new SearchState(
            reader.Parts(model), reader.Value<double>(), reader.Value<double>() is > 0 and double ratio ? ratio : null,
            reader.Value<double>(), reader.Value<int>(), reader.Value<long>())
        {
            IsStalled = reader.Version > 1 && reader.Value<bool>(),
            BoundDue = reader.Version > 3 ? reader.Value<double>() : 0,
            Memory = reader.Version > 3 ? BoundMemory.Read(reader) : new(),
        };
    }

    public byte[] Write() => Memory.Write(StepState.Writer()
        .Parts(Parts).Value(LowerBound).Value(Guarantee ?? 0).Value(Left).Value(Round).Value(Moves).Value(IsStalled).Value(BoundDue)).ToArray();
}
