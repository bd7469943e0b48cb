namespace Coppice.Solvers.Bounds.Walks;

/// <summary>The units of a <see cref="WalkTable"/>. For a proof, all that a walk uses and costs is rounded down, so that no route is lost.</summary>
/// <param name="Cell">How much of the limited weight one cell is.</param>
/// <param name="Scale">The table's units in one of prize or cost.</param>
internal readonly record struct WalkGrid(double Limit, double Cell, double Scale, bool Proves)
{
    /// <summary>The last cell that a route may reach.</summary>
    public int Last => (int)(Limit / Cell);

    public int Cells(double use) => (int)(Math.Min(use, Limit) / Cell + (Proves ? 0 : 0.5));

    public float Cost(double cost) => (float)(Proves ? Math.Floor(Math.Min(Scale * cost, 1 << 24)) : Math.Min(Scale * cost, 1e20));
}
