namespace Coppice.Contracts.Http;

/// <summary>The body of <c>POST /jobs/{id}/edits</c>, which makes a new job from that job's cover.</summary>
internal sealed record EditRequest
{
    /// <summary>Applied in order.</summary>
    public IReadOnlyList<MoveRequest>? Moves { get; init; }

    /// <summary>Whether the edited cover is then searched again. Otherwise it is kept as it is, and must be valid.</summary>
    public bool Search { get; init; }

    /// <summary>The parts that the search leaves alone, by their numbers after the moves. Giving any asks for a search.</summary>
    public IReadOnlyList<int>? Lock { get; init; }

    /// <summary>By default the edited job's.</summary>
    public string? Name { get; init; }
}

/// <param name="Site">Its id.</param>
/// <param name="Part">The number of the part that takes it; one more than the last for a new part.</param>
/// <param name="Order">Its place in a path or tour, from 1; by default where it adds least.</param>
internal sealed record MoveRequest(string Site, int Part, int? Order = null);
