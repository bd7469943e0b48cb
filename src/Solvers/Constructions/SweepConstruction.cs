using System.Numerics;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// Parts to start from where the trip from the depot takes much of the bound: the sites are swept by their bearing from the depot
/// (Gillett and Miller, 1974), and each part takes the widest wedge that fits. So it serves sites all the way out and back,
/// which the search is slow to arrange by itself. Bearings come from the links' lengths, so a matrix has them too.
/// </summary>
internal sealed class SweepConstruction : IConstruction
{
    public const Features Supports = Features.Shapes | Features.Objectives | Features.Depot | Features.DepotLimits | Features.Limits
        | Features.OptionalNodes | Features.ParallelArcs;

    /// <summary>In a narrow wedge, a site's neighbours are among this many that are next further out, and as many further in.</summary>
    private const int Window = 10;

    private readonly MetricClosure closure;
    private readonly Model model;
    private readonly int home;

    /// <summary>By bearing, starting after the widest gap.</summary>
    private readonly int[] order;

    /// <summary>By node: the distance from the depot.</summary>
    private readonly double[] radii;

    public SweepConstruction(MetricClosure closure, int[] sites)
    {
        this.closure = closure;
        model = closure.Model;
        home = model.Depots[0];
        radii = CostsFrom(home);
        double[] bearings = Bearings(sites);
        int[] sorted = [.. sites];
        Array.Sort(bearings, sorted);
        int first = Enumerable.Range(0, sorted.Length).MaxBy(at => bearings[at] - (at > 0 ? bearings[at - 1] : bearings[^1] - Math.Tau));
        order = [.. sorted.AsSpan(first), .. sorted.AsSpan(0, first)];
    }

    public List<Part> Cut(PartLimits limits)
    {
        List<Part> parts = [];
        for (int start = 0; start < order.Length; start += parts[^1].Sites.Length)
            parts.Add(Widest(start, guess: parts.Count > 0 ? parts[^1].Sites.Length : 1, loads => limits.Fits(parts.Count, loads)));
        return parts;
    }

    /// <summary>Wedges side by side are much alike, so it gallops from the last one's size and then bisects.</summary>
    private Part Widest(int start, int guess, Func<double[], bool> fits)
    {
        var (widest, enough, tooMany) = (PartOf(order[start..(start + 1)]), 1, order.Length - start + 1);
        for (int size = Math.Max(2, guess), stride = 1 + guess / 16; tooMany - enough > 1 + enough / 64;)
        {
            closure.Stop.ThrowIfCancellationRequested();
            size = size > enough && size < tooMany ? size : (enough + tooMany) / 2;
            var part = PartOf(order[start..(start + size)]);
            if (fits(closure.Loads(part)))
                (widest, enough, size) = (part, size, size + stride);
            else
                (tooMany, size) = (size, size - stride);
            stride = Math.Min(2 * stride, order.Length);
        }
        return widest;
    }

    private double[] CostsFrom(int from) =>
        [.. Enumerable.Range(0, model.NodeCount).Select(site => Math.Min(InstanceLimits.Magnitude, closure.Cost(from, site)))];

    /// <summary>Lays the sites on a plane by their distances from the depot and two far sites (Faloutsos and Lin, 1995).</summary>
    private double[] Bearings(int[] sites)
    {
        double[] x = Along(sites.MaxBy(site => radii[site]));
        int aside = sites.MaxBy(site => radii[site] * radii[site] - x[site] * x[site]);
        double[] slant = Along(aside);
        double height = Math.Sqrt(Math.Max(0, radii[aside] * radii[aside] - x[aside] * x[aside]));
        return Array.ConvertAll(sites, site => Math.Atan2(slant[site] * radii[aside] - x[site] * x[aside], x[site] * height));

        double[] Along(int far) => [.. CostsFrom(far).Select((away, site) =>
            radii[far] > 0 ? (radii[site] * radii[site] + radii[far] * radii[far] - away * away) / (2 * radii[far]) : 0)];
    }

    private Part PartOf(int[] sites)
    {
        Array.Sort(Array.ConvertAll(sites, site => radii[site]), sites);
        return model.Shape == Shape.Tree ? Tree(sites) : Walk(sites);
    }

    /// <summary>Each site hangs from the nearest of those further in.</summary>
    private Part Tree(int[] outwards)
    {
        var links = new Edge[outwards.Length];
        for (int at = 0; at < outwards.Length; at++)
        {
            var (least, parent) = (radii[outwards[at]], home);
            for (int inner = Math.Max(0, at - Window); inner < at; inner++)
            {
                if (closure.Cost(outwards[inner], outwards[at]) is var cost && cost < least)
                    (least, parent) = (cost, outwards[inner]);
            }
            links[at] = new Edge(parent, outwards[at]);
        }
        return new Part(outwards, links, home);
    }

    /// <summary>Inserts each site where it adds least: first the outermost, and then ever more finely between it and the depot.</summary>
    private Part Walk(int[] outwards)
    {
        // By rank, with the furthest first and the depot last: the stop that follows, and the cost of getting there.
        int depot = outwards.Length;
        int[] stops = [.. Enumerable.Reverse(outwards), home], next = new int[depot + 1];
        double[] onward = new double[depot + 1];
        next[depot] = depot;
        Insert(0, 1, 0);
        for (int step = (int)BitOperations.RoundUpToPowerOf2((uint)depot) / 2; step > 0; step /= 2)
        {
            for (int rank = step; rank < depot; rank += 2 * step)
                Insert(rank, step, Window);
        }

        int[] walk = new int[depot];
        for (int at = 0, rank = next[depot]; at < depot; at++, rank = next[rank])
            walk[at] = stops[rank];
        return Part.Through(walk, model.Shape == Shape.Tour, home);

        double Cost(int from, int to) => to == depot && model.Shape == Shape.Path ? 0 : closure.Cost(stops[from], stops[to]);

        void Insert(int rank, int step, int window)
        {
            var (least, after) = (Cost(depot, rank) + Cost(rank, next[depot]) - onward[depot], depot);
            int last = Math.Min(depot - 1, rank + (2 * window - 1) * step);
            for (int other = Math.Max(0, rank - window * step); other <= last; other += other < rank - step ? step : 2 * step)
            {
                if (Cost(other, rank) + Cost(rank, next[other]) - onward[other] is var added && added < least)
                    (least, after) = (added, other);
            }
            (next[rank], onward[rank]) = (next[after], Cost(rank, next[after]));
            next[after] = rank;
            onward[after] = Cost(after, rank);
        }
    }
}
