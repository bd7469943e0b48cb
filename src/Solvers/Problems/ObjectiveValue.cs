namespace Coppice.Solvers.Problems;

/// <summary>
/// How good some parts are. Values are compared by these figures in this order, and each objective is a way of filling them in,
/// so that nothing which compares covers needs to know the objective.
/// </summary>
/// <param name="Violation">Above zero if a part breaks a limit.</param>
/// <param name="Count">The number of parts. Unless that is the objective it is no less than the most allowed, since fewer is then no better.</param>
/// <param name="Heaviest">The main weight of the heaviest part; zero unless that is the objective.</param>
/// <param name="Total">The sum of <see cref="Model.Travel"/> over the parts; or their <see cref="Spread"/>, where the model keeps that.</param>
internal readonly record struct ObjectiveValue(double Violation, int Count, double Heaviest, double Total)
{
    /// <summary>Weights this close are equal: the difference is rounding.</summary>
    private const double Same = 1 - 1e-11;

    public static ObjectiveValue Worst { get; } = new(double.PositiveInfinity, int.MaxValue, 0, 0);

    public static ObjectiveValue Of(Objective objective, int maxParts, double violation, int count, double heaviest, double total) => new(
        violation, objective == Objective.Count ? count : Math.Max(count, maxParts), objective == Objective.Heaviest ? heaviest : 0, total);

    /// <summary>Weighs parts made of real edges. Their violation is the number of them that do not fit.</summary>
    public static ObjectiveValue Of(Model model, IReadOnlyList<Part> parts, Objective objective, Resources resources)
    {
        double[] weights = new double[parts.Count];
        double total = 0;
        int misfits = 0, travel = model.TravelIndex;
        for (int part = 0; part < weights.Length; part++)
        {
            double[] loads = model.Loads(parts[part]);
            misfits += model.Fits(loads) ? 0 : 1;
            weights[part] = loads[0];
            total += loads[travel];
        }
        if (resources.Fleet is { } fleet)
            misfits += weights.OrderDescending().Where((weight, rank) => weight > PartLimits.Limit(fleet, rank)).Count();

        // Parts beyond what all the depots together may have are already held against the count.
        if (resources.DepotLimits is { } limits)
        {
            int overLimit = parts.CountBy(part => model.Roles.DepotIndex(part.DepotNode)).Sum(depot => Math.Max(0, depot.Value - limits[depot.Key]));
            misfits += overLimit - (int)Math.Max(0, parts.Count - limits.Sum(limit => (long)limit));
        }
        misfits += model.Problem.NoCrossing ? Crossings.In(model.Instance, parts).Count() : 0;
        return Of(objective, resources.MaxParts, misfits, parts.Count, weights.Max(), Spread.IsKept(model) ? Spread.Of(model, parts) : total);
    }

    public static ObjectiveValue Of(Model model, IReadOnlyList<Part> cover) => Of(model, cover, model.Objective, Resources.Of(model));

    public bool Beats(ObjectiveValue other) =>
        Violation != other.Violation ? Violation < other.Violation
        : Count != other.Count ? Count < other.Count
        : Heaviest < other.Heaviest * Same || (Heaviest * Same <= other.Heaviest && Total < other.Total * Same);

    /// <summary>Whether a whole cover with this value answers the problem.</summary>
    public bool IsCover(Model model) => Violation == 0 && Count <= model.MaxParts;

    /// <summary>The figure that a lower bound is on; infinite unless it <see cref="IsCover"/>.</summary>
    public double Achieved(Model model) => IsCover(model) ? model.Objective.Of(Count, Heaviest, Total) : double.PositiveInfinity;
}
