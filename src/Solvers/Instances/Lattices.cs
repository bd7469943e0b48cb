using Coppice.Solvers.Geometry;

namespace Coppice.Solvers.Instances;

/// <summary>An instance's nodes, for exact geometry.</summary>
internal static class Lattices
{
    /// <summary>The instance must have a <see cref="Instance.Layout"/>.</summary>
    public static Lattice Of(Instance instance) =>
        instance.Derive(typeof(Lattice), () => new Lattice(instance.Layout!.X, instance.Layout.Y, instance.Layout.IsGeographic));
}
