namespace Coppice.Solvers.Problems;

/// <summary>How good some parts are, by these figures in this order.</summary>
/// <param name="Overload">Above zero if a part breaks its bounds.</param>
/// <param name="Count">The number of parts; but no less than the number asked for, since fewer is then no better.</param>
/// <param name="Heaviest">Zero unless a number of parts is asked for.</param>
internal readonly record struct ObjectiveValue(double Overload, int Count, double Heaviest, double Total)
{
    /// <summary>Weights this close are equal: the difference is rounding.</summary>
    private const double Same = 1 - 1e-11;

    public static ObjectiveValue Worst { get; } = new(double.PositiveInfinity, int.MaxValue, 0, 0);

    public static ObjectiveValue Of(double overload, int count, double heaviest, double total, int? parts) =>
        new(overload, Math.Max(count, parts ?? 0), parts is null ? 0 : heaviest, total);

    /// <summary>Weighs real parts. Their overload is the number of them that do not fit.</summary>
    /// <param name="stock">The fleet's bounds that they may use, largest first; or null.</param>
    public static ObjectiveValue Of(Model model, IReadOnlyList<Part> cover, double[]? stock, int? parts)
    {
        double[] weights = new double[cover.Count];
        int misfits = 0;
        for (int part = 0; part < weights.Length; part++)
        {
            double[] loads = model.Loads(cover[part]);
            misfits += model.Fits(loads) ? 0 : 1;
            weights[part] = loads[0];
        }
        if (stock is not null)
            misfits += weights.OrderDescending().Where((weight, rank) => weight > PartLimits.Limit(stock, rank)).Count();
        return Of(misfits, cover.Count, weights.Max(), weights.Sum(), parts);
    }

    public static ObjectiveValue Of(Model model, IReadOnlyList<Part> cover) => Of(model, cover, model.Fleet, model.Parts is null ? null : model.MostParts);

    public bool Beats(ObjectiveValue other) =>
        Overload != other.Overload ? Overload < other.Overload
        : Count != other.Count ? Count < other.Count
        : Heaviest < other.Heaviest * Same || (Heaviest * Same <= other.Heaviest && Total < other.Total * Same);

    /// <summary>Whether a whole cover with this standing answers the problem.</summary>
    public bool IsCover(Model model) => Overload == 0 && Count <= model.MostParts;

    /// <summary>What a lower bound is on.</summary>
    public double Achieved(Model model) => !IsCover(model) ? double.PositiveInfinity : model.Parts is null ? Count : Heaviest;
}
