namespace Coppice.Solvers.Search.Loads;

/// <summary>Two loads side by side, for problems with many weights.</summary>
internal readonly record struct LoadPair<THalf>(THalf Low, THalf High) : ILoad<LoadPair<THalf>>
    where THalf : unmanaged, ILoad<THalf>
{
    public static int Dimensions => 2 * THalf.Dimensions;

    public double Main => Low.Main;

    public static LoadPair<THalf> operator +(LoadPair<THalf> a, LoadPair<THalf> b) => new(a.Low + b.Low, a.High + b.High);

    public static LoadPair<THalf> operator -(LoadPair<THalf> a, LoadPair<THalf> b) => new(a.Low - b.Low, a.High - b.High);

    public static LoadPair<THalf> operator *(LoadPair<THalf> load, double factor) => new(load.Low * factor, load.High * factor);

    public static double Dot(LoadPair<THalf> a, LoadPair<THalf> b) => THalf.Dot(a.Low, b.Low) + THalf.Dot(a.High, b.High);

    public static double Over(LoadPair<THalf> load, LoadPair<THalf> limit) =>
        THalf.Over(load.Low, limit.Low) + THalf.Over(load.High, limit.High);

    public static double Least(LoadPair<THalf> load) => Math.Min(THalf.Least(load.Low), THalf.Least(load.High));
}
