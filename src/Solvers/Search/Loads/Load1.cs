namespace Coppice.Solvers.Search.Loads;

/// <summary>The load where the main weight is the only one.</summary>
internal readonly record struct Load1(double Main) : ILoad<Load1>
{
    public static int Dimensions => 1;

    public static Load1 operator +(Load1 a, Load1 b) => new(a.Main + b.Main);

    public static Load1 operator -(Load1 a, Load1 b) => new(a.Main - b.Main);

    public static Load1 operator *(Load1 load, double factor) => new(load.Main * factor);

    public static double Dot(Load1 a, Load1 b) => a.Main * b.Main;

    public static double Over(Load1 load, Load1 limit) => double.MaxNative(load.Main - limit.Main, 0);

    public static double Least(Load1 load) => load.Main;
}
