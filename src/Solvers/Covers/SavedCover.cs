namespace Coppice.Solvers;

/// <summary>A cover as a file gives it, by site ids. Nothing in it is trusted: it is there to be verified or started from.</summary>
/// <param name="Parts">Its parts.</param>
public sealed record SavedCover(IReadOnlyList<SavedPart> Parts)
{
    /// <summary>The number of parts that the file claims, if it does.</summary>
    public int? Count { get; init; }

    /// <summary>The sum of the main weight that the file claims, if it does.</summary>
    public double? TotalWeight { get; init; }

    /// <summary>The lower bound that the file claims, if it does.</summary>
    public double? LowerBound { get; init; }

    /// <summary>The status that the file claims, if it does.</summary>
    public Status? Status { get; init; }

    /// <summary>For an edit on a server: the id of the job whose cover was edited.</summary>
    internal string? Job { get; init; }
}

/// <summary>One part of a <see cref="SavedCover"/>.</summary>
/// <param name="Sites">The ids of its own sites; in travel order for a path or tour.</param>
/// <param name="Edges">Its edges, by the ids of their ends.</param>
public sealed record SavedPart(IReadOnlyList<string> Sites, IReadOnlyList<(string From, string To)> Edges)
{
    /// <summary>The id of its depot, if the file gives one. Without it, that is the first depot that its edges touch.</summary>
    public string? Depot { get; init; }

    /// <summary>
    /// The id of each of its edges, if the file gives them. Without them, of parallel arcs the lightest in the main weight is meant.
    /// </summary>
    public IReadOnlyList<string>? EdgeIds { get; init; }

    /// <summary>The weights that the file claims for it, if it does.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }
}
