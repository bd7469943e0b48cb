using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>Paths or tours to start from: a giant tour, cut from its start into the longest stretches that fit. A path is a tree too.</summary>
internal sealed class GreedySplit(MetricClosure closure, GiantTour tour) : IConstruction
{
    public const Features Supports = Features.Shapes | Features.Objectives | Features.Depots | Features.Limits
        | Features.Directed | Features.OptionalNodes | Features.ParallelArcs | Features.EdgeSites;

    /// <summary>Where closing a tour is slow, a stretch may stop short by one site in so many, and so many guesses come before bisection.</summary>
    private const int Coarseness = 64, Guesses = 4;

    private readonly Model model = closure.Model;
    private readonly int[] order = tour.Order;

    public List<Part> Cut(PartLimits limits)
    {
        List<Part> parts = [];
        for (int start = 0, end; start < order.Length; start = end)
        {
            closure.Stop.ThrowIfCancellationRequested();
            int depot = closure.NearestDepot(order[start]), home = model.HasDepot ? depot : order[start];
            bool Fits(ReadOnlySpan<double> loads) => limits.Fits(parts.Count, loads);
            end = Longest(start, order.Length, home, closes: model.Shape == Shape.Tour && !closure.SearchesToClose, Fits);
            if (closure.SearchesToClose)
                end = LongestClosed(start, end, home, Fits);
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

    /// <summary>
    /// On a network a closed stretch never gets lighter as it grows, so the longest that fits is found by bisection. The way home changes
    /// slowly, so where a stretch would end with the last way home is a good guess.
    /// </summary>
    private int LongestClosed(int start, int most, int home, Func<ReadOnlySpan<double>, bool> fits)
    {
        double[] sums = new double[model.Weights.Length];
        int enough = start + 1, tooMany = most + 1, slack = 1 + (most - start) / Coarseness;
        for (int tries = 0, guess = most; tooMany - enough > slack; tries++)
        {
            int end = tries < Guesses ? Math.Clamp(guess, enough + slack, tooMany - 1) : (enough + tooMany) / 2;
            closure.LookFurther(order[end - 1], home, end - start);
            double[] back = Array.ConvertAll(model.Weights, weight => closure.Of(weight, order[end - 1], home));
            int reach = Longest(start, most, home, closes: false, open => fits(Sum(open, back)));
            if (reach >= end)
                enough = end;
            else
                tooMany = end;
            guess = reach > start + 1 ? reach : (enough + tooMany) / 2;
        }
        return enough;

        double[] Sum(ReadOnlySpan<double> open, double[] back)
        {
            for (int index = 0; index < sums.Length; index++)
                sums[index] = open[index] + back[index];
            return sums;
        }
    }
}
