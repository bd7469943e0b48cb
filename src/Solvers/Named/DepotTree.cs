using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Named;

/// <summary>Makes a part from pieces and links that hang together with a depot, but may overlap.</summary>
internal static class DepotTree
{
    /// <summary>It breaks their cycles and drops their dead ends, so it weighs no more than they do.</summary>
    /// <param name="nodes">The part's own sites. The depot may be among them, and is left out.</param>
    public static Part Of(MetricClosure closure, int depot, IEnumerable<int> nodes, List<Edge> edges)
    {
        var part = new Part(nodes.Where(node => node != depot).ToArray(), [], depot);
        return new Part(part.Sites, [.. closure.TreeWithin(edges, part)], depot);
    }
}
