using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Geometry;

/// <summary>A measure of separation that orders pairs of points as their metric does. Structs, so that it is inlined.</summary>
internal interface INorm
{
    /// <summary>From the differences along the axes, whatever their signs.</summary>
    static abstract double Of(double dx, double dy, double dz);

    /// <summary>Four at once, each to the same last bit.</summary>
    static abstract Vector256<double> Of(Vector256<double> dx, Vector256<double> dy, Vector256<double> dz);
}

internal readonly struct SquaredPlaneNorm : INorm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double dx, double dy, double dz) => dx * dx + dy * dy;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double> dx, Vector256<double> dy, Vector256<double> dz) => dx * dx + dy * dy;
}

internal readonly struct SquaredSpaceNorm : INorm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double dx, double dy, double dz) => dx * dx + dy * dy + dz * dz;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double> dx, Vector256<double> dy, Vector256<double> dz) => dx * dx + dy * dy + dz * dz;
}

internal readonly struct SumNorm : INorm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double dx, double dy, double dz) => Math.Abs(dx) + Math.Abs(dy) + Math.Abs(dz);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double> dx, Vector256<double> dy, Vector256<double> dz) =>
        Vector256.Abs(dx) + Vector256.Abs(dy) + Vector256.Abs(dz);
}

internal readonly struct MaximumNorm : INorm
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Of(double dx, double dy, double dz) => Math.Max(Math.Abs(dx), Math.Max(Math.Abs(dy), Math.Abs(dz)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Of(Vector256<double> dx, Vector256<double> dy, Vector256<double> dz) =>
        Vector256.MaxNative(Vector256.Abs(dx), Vector256.MaxNative(Vector256.Abs(dy), Vector256.Abs(dz)));
}
