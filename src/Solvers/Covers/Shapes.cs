namespace Coppice.Solvers;

/// <summary>What the values of <see cref="Shape"/> have in common.</summary>
internal static class Shapes
{
    /// <summary>Whether a part is travelled from one site to the next, so that its sites and edges have an order.</summary>
    public static bool IsRoute(this Shape shape) => shape is Shape.Path or Shape.Tour;
}
