using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Search.Loads;

/// <summary>Two weights, such as distance and demand, in one narrow vector register.</summary>
internal readonly record struct Load2(Vector128<double> Values) : ILoad<Load2>
{
    public static int Dimensions => 2;

    public double Main => Values.ToScalar();

    public static Load2 operator +(Load2 a, Load2 b) => new(a.Values + b.Values);

    public static Load2 operator -(Load2 a, Load2 b) => new(a.Values - b.Values);

    public static Load2 operator *(Load2 load, double factor) => new(load.Values * factor);

    public static double Dot(Load2 a, Load2 b) => Vector128.Sum(a.Values * b.Values);

    public static double Over(Load2 load, Load2 limit) => Vector128.Sum(Vector128.MaxNative(load.Values - limit.Values, default));

    public static double Least(Load2 load) => double.MinNative(load.Values[0], load.Values[1]);
}
