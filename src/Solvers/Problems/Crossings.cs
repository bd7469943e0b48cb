using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>Finds where the straight edges of some parts share more than their ends.</summary>
internal static class Crossings
{
    /// <summary>
    /// Each edge that crosses an earlier one or runs through a node, with its part's position. A node is given as an edge to itself.
    /// </summary>
    public static IEnumerable<(int Part, Edge Edge, Edge Obstacle)> In(Instance instance, IReadOnlyList<Part> parts)
    {
        var grid = new SegmentGrid(Lattices.Of(instance));
        foreach (var (index, part) in parts.Index())
        {
            foreach (var edge in part.Edges)
            {
                if (grid.Obstacle(edge) is { } obstacle)
                    yield return (index, edge, obstacle);
                else
                    grid.Add(edge);
            }
        }
    }
}
