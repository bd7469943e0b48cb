namespace Coppice.Solvers.Instances;

/// <summary>What an input file itself says about the problem, as VRPLIB's do.</summary>
/// <param name="Depots">Their ids.</param>
internal sealed record StatedProblem(IReadOnlyList<string> Depots)
{
    /// <summary>
    /// Whether the file states a whole vehicle routing problem, which is solved when no other is asked. Otherwise it only names its
    /// depots, and those serve any problem that names none.
    /// </summary>
    public bool IsRouting { get; init; }

    /// <summary>The most that a tour may carry of the column <c>demand</c>.</summary>
    public double? Capacity { get; init; }

    /// <summary>The most that a tour's length and service may add up to.</summary>
    public double? Distance { get; init; }

    /// <summary>The service at each site: a number, or the name of a column.</summary>
    public string? Service { get; init; }

    /// <summary>The most tours.</summary>
    public int? Vehicles { get; init; }
}
