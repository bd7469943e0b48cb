namespace Coppice.Solvers.Search.Loads;

/// <summary>
/// What a part carries: a dimension for each of the model's weights, the main one first. The search is written once over this,
/// and compiled for the narrowest struct that the problem fits in.
/// </summary>
internal interface ILoad<TSelf>
    where TSelf : unmanaged, ILoad<TSelf>
{
    static abstract int Dimensions { get; }

    double Main { get; }

    static abstract TSelf operator +(TSelf a, TSelf b);

    static abstract TSelf operator -(TSelf a, TSelf b);

    static abstract TSelf operator *(TSelf load, double factor);

    static abstract double Dot(TSelf a, TSelf b);

    /// <summary>The sum, over the dimensions, of how far the load is above the limit.</summary>
    static abstract double Over(TSelf load, TSelf limit);

    static abstract double Least(TSelf load);
}
