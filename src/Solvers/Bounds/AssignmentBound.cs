using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// In directed paths or tours every site has one stop before it and one after. Forget that they must lead to a depot, and choosing
/// them is an assignment problem, whose optimum is a lower bound on the total. Unlike a forest, it sees which way an arc goes.
/// </summary>
/// <remarks>
/// The rows are the sites and then a start for each part that there may be; the columns are the sites and then as many ends. A start
/// may go straight to an end, for a part that is not used. With no depot, starts and ends cost nothing, and a tour counts as the path
/// inside it; but a single tour needs no start or end at all.
/// </remarks>
internal sealed class AssignmentBound : ITightBound
{
    /// <summary>The Hungarian method's worst case is cubic, and it usually takes about this many seconds for each unit of that.</summary>
    private const double SecondsPerCube = 3e-10;
    private const int MostRows = 3000;

    public Features Supports => Features.Routes | Features.MinimiseHeaviest | Features.MinimiseTotal | Features.Depots
        | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes | Features.Directed;

    public double Share => 0.85;

    public Model? WorksOn(QuickBounds quick) => quick.Asked.Instance.IsDirected ? Relaxations.OfArcs(quick.Asked) : null;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = WorksOn(quick)!;
        var distances = new ShortestDistances(model.Main);
        int ends = model is { Shape: Shape.Tour, HasDepot: false, MaxParts: 1, SiteCount: > 1 } ? 0 : model.MaxParts;
        double size = model.SiteCount + ends, searches = model.Instance is NetworkInstance ? model.SiteCount * distances.Seconds : 0;
        if (size > MostRows || searches + SecondsPerCube * size * size * size > effort)
            return 0;
        try
        {
            double travel = Assignment.LeastCost(Costs(model, distances, ends, Math.Min(quick.Count(), ends), stop), stop);
            double total = double.IsFinite(travel) ? travel + quick.Main.SumAtSites : 0;
            return model.Objective == Objective.Total ? total : total / model.MaxParts;
        }
        catch (OperationCanceledException)
        {
            return 0;
        }
    }

    /// <param name="fewest">So many of the starts must be used.</param>
    private static double[][] Costs(Model model, ShortestDistances distances, int ends, int fewest, CancellationToken stop)
    {
        int[] sites = model.Sites;
        double[]? fromDepot = model.HasDepot ? distances.From(model.Depots) : null;
        double[]? toDepot = model is { HasDepot: true, Shape: Shape.Tour } ? distances.To(model.Depots) : null;
        return [.. sites.Select(SiteRow), .. Enumerable.Range(0, ends).Select(StartRow)];

        double[] SiteRow(int from)
        {
            stop.ThrowIfCancellationRequested();
            double[]? paths = model.Instance is NetworkInstance ? distances.From(from) : null;
            var onward = sites.Select(to => to == from ? double.PositiveInfinity : paths?[to] ?? model.Main.Of(from, to));
            return [.. onward, .. Enumerable.Repeat(toDepot?[from] ?? 0, ends)];
        }

        double[] StartRow(int start) =>
            [.. sites.Select(to => fromDepot?[to] ?? 0), .. Enumerable.Repeat(start < fewest ? double.PositiveInfinity : 0, ends)];
    }
}
