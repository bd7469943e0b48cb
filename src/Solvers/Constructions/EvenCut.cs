using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>Makes the heaviest part light, by bisection on the ceiling under which a construction needs no more parts than there may be.</summary>
internal static class EvenCut
{
    private const int MostSteps = 60;

    /// <summary>The bisection ends when its two ceilings differ by this share.</summary>
    private const double Precision = 2e-3;

    /// <summary>A ceiling that is too low is doubled. Streets need little more than an even share, so for them it first rises less.</summary>
    private const double FirstGrowthForStreets = 0.03;

    /// <summary>The best cut that is found before the closure is stopped.</summary>
    /// <param name="parts">The construction's cut under no ceiling, which is few enough.</param>
    /// <param name="enough">Ends the bisection too, but only once some ceiling has been met: the parts given are far from even.</param>
    public static List<Part> Of(IConstruction construction, MetricClosure closure, List<Part> parts, CancellationToken enough)
    {
        var model = closure.Model;
        double low = 0, high = double.PositiveInfinity, growth = model.Streets is null ? 1 : FirstGrowthForStreets;
        try
        {
            double Weigh(Part part) => construction.MakesLinks ? closure.Loads(part)[0] : model.Main.Of(part);
            double ceiling = Math.Max(parts.Select(Weigh).Where(double.IsFinite).Sum() / model.MaxParts, 1e-9);
            for (int step = 0; step < MostSteps && low < high * (1 - Precision); step++)
            {
                var attempt = construction.Cut(new PartLimits(model, ceiling));
                if (attempt.Count > model.MaxParts)
                    low = ceiling;
                else
                    (high, parts) = (ceiling, attempt);
                if (double.IsFinite(high))
                    closure.Stop = enough;
                ceiling = double.IsFinite(high) ? (low + high) / 2 : (1 + growth) * ceiling;
                growth = Math.Min(1, 2 * growth);
            }
        }
        catch (OperationCanceledException)
        {
            // The last cut that was few enough stands.
        }
        return parts;
    }
}
