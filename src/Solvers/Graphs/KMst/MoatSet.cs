namespace Coppice.Solvers.Graphs.KMst;

/// <summary>One set of the laminar family that <see cref="Moats"/> grows.</summary>
internal sealed class MoatSet(int id, List<int> members, double[] row, double potential, double paidAt)
{
    public int Id => id;

    /// <summary>Its vertices, until a larger set takes the list over.</summary>
    public List<int> Members { get; } = members;

    public int Size { get; } = members.Count;

    /// <summary>For each vertex outside, the least of an edge's cost less its inner end's start, plus <see cref="Shift"/>.</summary>
    public double[] Row => row;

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
