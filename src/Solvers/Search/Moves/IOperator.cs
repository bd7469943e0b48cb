namespace Coppice.Solvers.Search.Moves;

/// <summary>A way to draw random moves of some kind round a site, and try them.</summary>
internal interface IOperator
{
    /// <summary>Tries about one move's worth at each of the sites.</summary>
    void TryAt(ReadOnlySpan<int> sites, Temperature temperature, ref SplitMix64 random);
}
