using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Search.Loads;

/// <summary>Up to four weights, in one vector register.</summary>
internal readonly record struct Load4(Vector256<double> Values) : ILoad<Load4>
{
    public static int Dimensions => 4;

    public double Main => Values.ToScalar();

    public static Load4 operator +(Load4 a, Load4 b) => new(a.Values + b.Values);

    public static Load4 operator -(Load4 a, Load4 b) => new(a.Values - b.Values);

    public static Load4 operator *(Load4 load, double factor) => new(load.Values * factor);

    public static double Dot(Load4 a, Load4 b) => Vector256.Sum(a.Values * b.Values);

    public static double Over(Load4 load, Load4 limit) => Vector256.Sum(Vector256.MaxNative(load.Values - limit.Values, default));

    public static double Least(Load4 load)
    {
        var pair = Vector128.MinNative(load.Values.GetLower(), load.Values.GetUpper());
        return double.MinNative(pair[0], pair[1]);
    }
}
