using Coppice.Solvers.Blobs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Steps;

/// <summary>The blobs that steps hand on: a step's own state, what a round shares, and a branch's output.</summary>
internal static class StepState
{
    private const char Kind = 'S';

    /// <summary>
    /// A stored job may be between steps at an upgrade, so a change to any state's layout needs a new version. Version 2 added each
    /// part's depot, and whether the search has stalled. Version 3 added its streets, and version 4 the work on the lower bound.
    /// </summary>
    private const byte Version = 4;

    public static BlobWriter Writer() => new(Kind, Version);

    public static BlobReader Reader(byte[] state) => new(state, Kind, Version);

    public static BlobWriter Parts(this BlobWriter blob, IReadOnlyList<Part> parts) =>
        blob.List(parts, part => blob.Array(part.Sites.AsSpan()).Array(part.Edges.AsSpan()).Value(part.DepotNode).Array<int>(part.Streets));

    /// <param name="model">Gives the one depot that a part in version 1 may have.</param>
    public static List<Part> Parts(this BlobReader blob, Model model) => [.. blob.List(() => new Part(
        blob.Array<int>(), blob.Array<Edge>(), blob.Version > 1 ? blob.Value<int>() : model.Depots.FirstOrDefault(Part.NoDepot))
    {
        Streets = blob.Version > 2 ? blob.Array<int>() : [],
    })];
}
