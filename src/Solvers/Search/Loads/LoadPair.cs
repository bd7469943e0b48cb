namespace Coppice.Solvers.Search.Loads;

/// <summary>Two loads side by side, for problems with many weights.</summary>
internal readonly record struct LoadPair<TLow, THigh>(TLow Low, THigh High) : ILoad<LoadPair<TLow, THigh>>
    where TLow : unmanaged, ILoad<TLow>
    where THigh : unmanaged, ILoad<THigh>
{
    public static int Lanes => TLow.Lanes + THigh.Lanes;

    public double Main => Low.Main;

    public static LoadPair<TLow, THigh> operator +(LoadPair<TLow, THigh> a, LoadPair<TLow, THigh> b) => new(a.Low + b.Low, a.High + b.High);

    public static LoadPair<TLow, THigh> operator -(LoadPair<TLow, THigh> a, LoadPair<TLow, THigh> b) => new(a.Low - b.Low, a.High - b.High);

    public static LoadPair<TLow, THigh> operator *(LoadPair<TLow, THigh> load, double factor) => new(load.Low * factor, load.High * factor);

    public static double Dot(LoadPair<TLow, THigh> a, LoadPair<TLow, THigh> b) => TLow.Dot(a.Low, b.Low) + THigh.Dot(a.High, b.High);

    public static double Over(LoadPair<TLow, THigh> load, LoadPair<TLow, THigh> limit) =>
        TLow.Over(load.Low, limit.Low) + THigh.Over(load.High, limit.High);

    public static double Least(LoadPair<TLow, THigh> load) => Math.Min(TLow.Least(load.Low), THigh.Least(load.High));
}
