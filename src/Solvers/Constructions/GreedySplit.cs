using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>Paths or tours to start from: a giant tour, cut from its start into the longest stretches that fit. A path is a tree too.</summary>
internal sealed class GreedySplit(MetricClosure closure, GiantTour tour) : IConstruction
{
    public const Features Supports = Features.Shapes | Features.Objectives | Features.Depots | Features.Limits
        | Features.Directed | Features.OptionalNodes | Features.ParallelArcs | Features.EdgeSites;

    private readonly Model model = closure.Model;
    private readonly int[] order = tour.Order;

    /// <summary>Whether closing a tour takes a search of a network, so that it cannot be tried after every site.</summary>
    private readonly bool closingIsSlow = closure.Model is { Shape: Shape.Tour, HasDepot: false, Instance: NetworkInstance };

    public List<Part> Cut(PartLimits limits)
    {
        List<Part> parts = [];
        for (int start = 0, end; start < order.Length; start = end)
        {
            int depot = closure.NearestDepot(order[start]), home = model.HasDepot ? depot : order[start];
            bool Fits(ReadOnlySpan<double> loads) => limits.Fits(parts.Count, loads);
            end = Longest(start, order.Length, home, closes: model.Shape == Shape.Tour && !closingIsSlow, Fits);
            if (closingIsSlow)
                end = LongestClosed(start, end, Fits);
            parts.Add(Part.Through(order[start..end], model.Shape == Shape.Tour, depot));
        }
        return parts;
    }

    /// <summary>Where the longest stretch from a start ends, short of the first site that does not fit. It has at least one site.</summary>
    private int Longest(int start, int most, int home, bool closes, Func<ReadOnlySpan<double>, bool> fits)
    {
        var weights = model.Weights;
        Span<double> open = stackalloc double[weights.Length], closed = stackalloc double[weights.Length];
        for (int end = start; end < most; end++)
        {
            for (int index = 0; index < weights.Length; index++)
            {
                var weight = weights[index];
                open[index] = (end == start ? closure.Of(weight, home, order[end]) : open[index] + tour.Steps[index][end]) + weight.At(order[end]);
                closed[index] = open[index] + (closes ? closure.Of(weight, order[end], home) : 0);
            }
            if (end > start && !fits(closed))
                return end;
        }
        return most;
    }

    /// <summary>On a network a closed stretch never gets lighter as it grows, so the longest that fits is found by bisection.</summary>
    private int LongestClosed(int start, int most, Func<ReadOnlySpan<double>, bool> fits)
    {
        int enough = start + 1;
        for (int tooMany = most + 1; tooMany - enough > 1;)
        {
            int end = (enough + tooMany) / 2;
            double[] back = Array.ConvertAll(model.Weights, weight => closure.Of(weight, order[end - 1], order[start]));
            if (Longest(start, end, order[start], closes: false, open => fits(Sum(open, back))) == end)
                enough = end;
            else
                tooMany = end;
        }
        return enough;

        static double[] Sum(ReadOnlySpan<double> open, double[] back)
        {
            double[] sums = [.. open];
            for (int index = 0; index < sums.Length; index++)
                sums[index] += back[index];
            return sums;
        }
    }
}
