using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Districts;

/// <summary>
/// First districts, by recursive inertial bisection: a set of sites is cut across its longest axis, in the ratio of the districts that
/// each side is to make. Both sides stay connected.
/// </summary>
internal sealed class RecursiveBisection(SiteGraph map, SiteShares shares, CancellationToken stop)
{
    private const int Outside = -1, Unseen = -2, Offered = -3;

    private readonly Model model = map.Model;
    private readonly DistrictSpanner spanner = new(map);
    private readonly List<Part> parts = [];

    /// <summary>By node, during a cut: its position in the order of growth, or one of the three marks.</summary>
    private readonly int[] positions = [.. Enumerable.Repeat(Outside, map.Model.NodeCount)];

    /// <param name="pieces">Connected sets of sites, which hold them all.</param>
    /// <param name="fill">The share of a full district that each is meant to hold. One that does not fit is cut again.</param>
    public List<Part> Divide(int[][] pieces, double fill)
    {
        double[] amounts = Array.ConvertAll(pieces, sites => sites.Sum(shares.Of));
        int[] counts = Array.ConvertAll(amounts, amount => shares.PartsFor(amount / fill));
        var fullest = new PriorityQueue<int, double>(amounts.Select((amount, piece) => (piece, -amount)));
        for (int spare = model.Objective == Objective.Heaviest ? model.MaxParts - counts.Sum() : 0; spare > 0; spare--)
        {
            int piece = fullest.Dequeue();
            fullest.Enqueue(piece, ++counts[piece] < pieces[piece].Length ? -amounts[piece] / counts[piece] : double.PositiveInfinity);
        }
        Stack<(int[] Sites, int Count)> open = new(pieces.Zip(counts));
        while (open.TryPop(out var next))
            Divide(next.Sites, next.Count, open);
        return parts;
    }

    private void Divide(int[] sites, int count, Stack<(int[], int)> open)
    {
        stop.ThrowIfCancellationRequested();
        if (count == 1 || sites.Length == 1)
        {
            var part = spanner.Span(sites, spanner.DepotFor(sites));
            double[] loads = model.Loads(part);
            if (sites.Length == 1 || model.Objective == Objective.Heaviest || model.Fits(loads) || !loads.All(double.IsFinite))
            {
                parts.Add(part);
                spanner.Take(part.DepotNode);
                return;
            }
        }
        double amount = sites.Sum(shares.Of);
        count = Math.Max(Math.Max(2, count), shares.PartsFor(amount));
        var (near, far) = Cut(sites, amount * (count / 2) / count);
        int farCount = Math.Clamp((int)Math.Round(count * far.Sum(shares.Of) / amount), 1, count - 1);
        open.Push((far, farCount));
        open.Push((near, count - farCount));
    }

    /// <summary>
    /// One side grows from an end of the axis. Of what it has not reached, one component is the other side, and the rest joins it.
    /// Going backwards through the growth shows every such component, and the one nearest to the wanted amount is taken.
    /// </summary>
    private (int[] Near, int[] Far) Cut(int[] sites, double farAmount)
    {
        int[] order = Growth(sites);
        int stage = BestStage(order, farAmount);
        var sets = new DisjointSets(order.Length);
        for (int at = order.Length - 1; at >= stage; at--)
        {
            foreach (int other in map.Graph.EndsOf(order[at]))
            {
                if (positions[other] > at)
                    sets.Union(at, positions[other]);
            }
        }
        var sides = order.ToLookup(site => sets.Find(positions[site]) == sets.Find(stage));
        Array.ForEach(order, site => positions[site] = Outside);
        return ([.. sides[false]], [.. sides[true]]);
    }

    /// <summary>The first position of the far side.</summary>
    private int BestStage(int[] order, double farAmount)
    {
        var sets = new DisjointSets(order.Length);
        double[] amounts = Array.ConvertAll(order, shares.Of);
        var best = (Miss: double.PositiveInfinity, Stage: 0);
        for (int at = order.Length - 1; at > 0; at--)
        {
            foreach (int other in map.Graph.EndsOf(order[at]))
            {
                if (positions[other] <= at)
                    continue;
                double sum = amounts[sets.Find(at)] + amounts[sets.Find(positions[other])];
                if (sets.Union(at, positions[other]))
                    amounts[sets.Find(at)] = sum;
            }
            if (Math.Abs(amounts[sets.Find(at)] - farAmount) is var miss && miss < best.Miss)
                best = (miss, at);
        }
        return best.Stage;
    }

    /// <summary>The sites in the order that a connected set takes them, if it always takes the neighbour furthest back on the axis.</summary>
    private int[] Growth(int[] sites)
    {
        var (sin, cos) = Math.SinCos(LongestAxis(sites));
        double Along(int site) => cos * map.X[site] + sin * map.Y[site];
        Array.ForEach(sites, site => positions[site] = Unseen);
        int[] order = new int[sites.Length];
        var frontier = new PriorityQueue<int, double>([(sites.MinBy(Along), 0)]);
        for (int count = 0; frontier.TryDequeue(out int site, out _); count++)
        {
            order[positions[site] = count] = site;
            foreach (int other in map.Graph.EndsOf(site))
            {
                if (positions[other] != Unseen)
                    continue;
                positions[other] = Offered;
                frontier.Enqueue(other, Along(other));
            }
        }
        return order;
    }

    /// <summary>As an angle.</summary>
    private double LongestAxis(int[] sites)
    {
        double x = sites.Average(site => map.X[site]), y = sites.Average(site => map.Y[site]), mixed = 0, excess = 0;
        foreach (int site in sites)
        {
            double dx = map.X[site] - x, dy = map.Y[site] - y;
            mixed += dx * dy;
            excess += dx * dx - dy * dy;
        }
        return Math.Atan2(2 * mixed, excess) / 2;
    }
}
