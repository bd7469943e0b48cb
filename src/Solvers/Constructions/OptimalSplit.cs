using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// The best way to cut a giant tour into routes (Beasley, 1983; Prins, 2004), as a shortest path over the places to cut. Unlike a
/// greedy cut, it spends whatever room the parts have to spare on ending them at the widest gaps, such as those between towns.
/// </summary>
/// <remarks>It tries every stretch that fits, so it takes as many steps as the sites times those of a part.</remarks>
internal sealed class OptimalSplit(MetricClosure closure, GiantTour tour) : IConstruction
{
    public const Features Supports = Features.Shapes | Features.MinimiseCount | Features.MinimiseTotal | Features.Depots
        | (Features.Limits & ~Features.Fleet) | Features.Directed | Features.OptionalNodes | Features.ParallelArcs | Features.EdgeSites;

    private readonly Model model = closure.Model;
    private readonly int[] order = tour.Order;

    /// <summary>About how long it takes to cut into parts like these; infinite where each tour would take a search of a network to close.</summary>
    public static double EstimatedSeconds(MetricClosure closure, List<Part> like) => closure.SearchesToClose
        ? double.PositiveInfinity
        : 2e-8 * closure.Model.Weights.Length * like.Sum(part => Math.Pow(part.Sites.Length, 2));

    public List<Part> Cut(PartLimits limits)
    {
        // By position: the best cover of the sites before it. Where parts are free, they are not counted.
        int counted = model.Objective == Objective.Count || model.LimitsParts ? 1 : 0, travel = model.TravelIndex;
        var best = new (int Count, double Total, int Start)[order.Length + 1];
        Array.Fill(best, (int.MaxValue, 0, 0), 1, order.Length);
        var weights = model.Weights;
        double[] open = new double[weights.Length], closed = new double[weights.Length];
        for (int start = 0; start < order.Length; start++)
        {
            closure.Stop.ThrowIfCancellationRequested();
            int home = model.HasDepot ? closure.NearestDepot(order[start]) : order[start];
            for (int end = start; end < order.Length; end++)
            {
                for (int index = 0; index < weights.Length; index++)
                {
                    var weight = weights[index];
                    double before = end == start ? closure.Of(weight, home, order[end]) : open[index] + tour.Steps[index][end];
                    open[index] = before + weight.At(order[end]);
                    closed[index] = open[index] + (model.Shape == Shape.Tour ? closure.Of(weight, order[end], home) : 0);
                }
                if (end > start && !limits.Fits(0, closed))
                    break;
                int count = best[start].Count + counted;
                double total = best[start].Total + closed[travel];
                if (count < best[end + 1].Count || (count == best[end + 1].Count && total < best[end + 1].Total))
                    best[end + 1] = (count, total, start);
            }
        }

        List<Part> parts = [];
        for (int end = order.Length; end > 0; end = best[end].Start)
            parts.Add(Part.Through(order[best[end].Start..end], model.Shape == Shape.Tour, closure.NearestDepot(order[best[end].Start])));
        parts.Reverse();
        return parts;
    }
}
