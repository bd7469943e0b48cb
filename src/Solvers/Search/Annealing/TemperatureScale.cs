using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using static Coppice.Solvers.Search.Tuning.SearchParameters;

namespace Coppice.Solvers.Search.Annealing;

/// <summary>
/// Turns a schedule's temperature, which is in typical short links, into the cost evaluator's units. Dense places are kept cooler than
/// sparse ones, so that both set at about the same time.
/// </summary>
internal sealed class TemperatureScale<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    /// <summary>The typical link is measured on about this many sites.</summary>
    private const int SampleSize = 2000;

    /// <summary>The square of the least local factor, which keeps the densest places from freezing.</summary>
    private const double LeastDensity = 0.05;

    private readonly SearchContext<TLoad> context;
    private readonly float[] localFactors;
    private readonly double heat;

    /// <summary>It sets the unit costs, which the caller must then set as it wants them.</summary>
    public TemperatureScale(SearchContext<TLoad> context)
    {
        this.context = context;
        heat = !context.Subproblem.Turns.Exist ? 1 : context.Travel.MayEstimate ? Cooling.ForSearchedStreets : Cooling.ForStreets;
        context.Costs.SetUnitCosts(context.Travel.LoadOf(_ => 1));
        double[] links = [.. Enumerable.Range(0, context.Subproblem.SiteCount).Select(NearLink)];
        double mean = links.Average();
        localFactors = Array.ConvertAll(links, link => mean > 0 ? (float)Math.Sqrt(link / mean + LeastDensity) : 1);
    }

    /// <summary>The mean cost of a link to one of a site's few nearest.</summary>
    public double TypicalLink { get; private set; }

    public Temperature Of(double inTypicalLinks) => new(heat * inTypicalLinks * TypicalLink, localFactors) { InTypicalLinks = inTypicalLinks };

    /// <summary>To be called when the unit costs have changed.</summary>
    public void Measure() =>
        TypicalLink = Enumerable.Range(0, localFactors.Length).Where(site => site % (1 + localFactors.Length / SampleSize) == 0).Average(NearLink);

    /// <summary>The mean cost of the links to a site's four nearest neighbours, leaving out those to sites in the same place.</summary>
    private double NearLink(int site)
    {
        Span<double> least = [double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity];

        // The links between streets are not found with their neighbours, and a search for each would take longer than a round.
        if (context.Subproblem.Turns.Exist)
            context.Travel.StartEstimating();
        foreach (int neighbour in context.Neighbours.Of(site))
        {
            double cost = context.Costs.Cost(context.Travel.Link(site, neighbour));
            for (int at = 0; at < least.Length && cost > 0; at++)
                (least[at], cost) = (Math.Min(least[at], cost), Math.Max(least[at], cost));
        }
        context.Travel.StopEstimating();
        double sum = 0;
        int count = 0;
        for (; count < least.Length && double.IsFinite(least[count]); count++)
            sum += Math.Min(least[count], 1);
        return count == 0 ? 0 : sum / count;
    }
}
