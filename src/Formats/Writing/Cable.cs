using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>An edge that has <see cref="Solvers.Part.EdgeLoads"/>.</summary>
/// <param name="Part">From 0.</param>
/// <param name="Loads">By the name of their column in a table; the number of sites comes first.</param>
internal sealed record Cable(int Part, Edge Edge, (string Name, double Load)[] Loads)
{
    /// <summary>None unless the result is one of cables from a depot.</summary>
    public static IEnumerable<Cable> Of(Result result, int part) => result.Parts[part] is { EdgeLoads.Count: > 0 } tree
        ? tree.Edges.Select((edge, index) => new Cable(part, edge, [.. tree.EdgeLoads.Select(loads => ($"load_{loads.Key}", loads.Value[index]))]))
        : [];

    public static IEnumerable<Cable> Of(Result result) => Enumerable.Range(0, result.Count).SelectMany(part => Of(result, part));
}
