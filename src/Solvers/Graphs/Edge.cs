namespace Coppice.Solvers;

/// <summary>An edge between two nodes, given by their positions in <see cref="Instance.Ids"/>.</summary>
/// <param name="From">Where a path or tour comes from.</param>
/// <param name="To">Where it goes.</param>
public readonly record struct Edge(int From, int To)
{
    internal Edge Reversed => new(To, From);
}
