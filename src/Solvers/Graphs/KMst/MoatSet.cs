namespace Coppice.Solvers.Graphs.KMst;

/// <summary>One set of the laminar family that <see cref="Moats"/> grows.</summary>
internal sealed class MoatSet(int id, List<int> members, double[] row, double potential, double paidAt)
{
    public int Id => id;

    /// <summary>Its vertices, until a larger set takes the list over.</summary>
    public List<int> Members { get; } = members;

    public int Size { get; } = members.Count;

    /// <summary>
    /// For a vertex v outside the set, <c>Row[v] - Shift</c> is the least of <c>cost(u, v) - start[u]</c> over the members u, where
    /// the duals round u add up to <c>start[u] + rate * time</c>. It tells when the set's first edge to v goes tight.
    /// </summary>
    public double[] Row => row;

    /// <summary>All the members' starts change together when the set stops or starts growing. This takes that up, so the row need not.</summary>
    public double Shift { get; set; }

    /// <summary>Its prizes, less the duals of the sets inside it.</summary>
    public double Potential => potential;

    /// <summary>When it goes neutral, unless it merges first.</summary>
    public double PaidAt => paidAt;

    public bool IsNeutral { get; set; }

    public (MoatSet First, MoatSet Second) Halves { get; init; }

    public MoatSet? Parent { get; set; }

    /// <summary>The vertex that its next event reaches, in the set <see cref="Partner"/>; or -1 if it goes neutral first.</summary>
    public int Target { get; set; }

    public MoatSet? Partner { get; set; }

    public bool PartnerWasNeutral { get; set; }
}
