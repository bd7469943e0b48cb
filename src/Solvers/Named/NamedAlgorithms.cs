namespace Coppice.Solvers.Named;

/// <summary>The published algorithms. One that is listed here is offered everywhere, and <c>auto</c> starts from it where it suits.</summary>
internal static class NamedAlgorithms
{
    public static IReadOnlyList<NamedAlgorithm> All { get; } =
    [
        new PathMinK(),
        new Strong(),
        new StrongChristofides(),
        new Weak(),
        new DifferentBounds(),
        new General(),
        new MinMax(),
        new KTours(),
        new KhaniSalavatipour(),
        new EvenRooted(),
        new Nagamochi(),
        new GuttmannBeck(),
        new TreeRooted(),
        new TreeUnrooted(),
    ];
}
