using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>
/// Paths or tours to start from: the shortest links that keep every site on one line, joined again among the ends that
/// remain, and then cut greedily into the longest stretches that fit.
/// </summary>
internal sealed class GreedyEdgeConstruction
{
    private const int Candidates = 6;

    /// <summary>
    /// Round a hub all sites have the same few nearest, so each pass would join only those. Once this many links come too late
    /// for each that is made, nearness says little, and the next pass takes the ends as they come.
    /// </summary>
    private const int Crowding = 64;

    private readonly MetricClosure closure;
    private readonly int[] order;

    /// <summary>By weight and position: the link from the site before; infinite where a new line begins.</summary>
    private readonly double[][] steps;

    public GreedyEdgeConstruction(MetricClosure closure, int[] sites, int threads)
    {
        this.closure = closure;
        int[] joined = Join(sites, threads);
        order = new int[sites.Length];
        steps = Array.ConvertAll(closure.Model.Weights, _ => new double[sites.Length]);
        bool[] seen = new bool[sites.Length];
        for (int end = 0, placed = 0; end < sites.Length; end++)
        {
            for (int at = joined[2 * end + 1] < 0 && !seen[end] ? end : -1, before = -1; at >= 0; placed++)
            {
                (order[placed], seen[at]) = (sites[at], true);
                for (int lane = 0; lane < steps.Length; lane++)
                    steps[lane][placed] = before < 0 ? double.PositiveInfinity : closure.Of(closure.Model.Weights[lane], sites[before], sites[at]);
                (before, at) = (at, joined[2 * at] == before ? joined[2 * at + 1] : joined[2 * at]);
            }
        }
    }

    /// <summary>The stretches as parts made of links. A site that does not fit even alone still gets a part.</summary>
    public List<Part> Cut(PartLimits room)
    {
        var model = closure.Model;
        List<Part> parts = [];
        double[] open = new double[steps.Length], closed = new double[steps.Length];
        for (int start = 0, end; start < order.Length; start = end)
        {
            int home = model.HasDepot ? model.Depot : order[start];
            for (end = start; end < order.Length; end++)
            {
                for (int lane = 0; lane < steps.Length; lane++)
                {
                    Weight weight = model.Weights[lane];
                    open[lane] = (end == start ? closure.Of(weight, home, order[end]) : open[lane] + steps[lane][end]) + weight.Service(order[end]);
                    closed[lane] = open[lane] + (model.Shape == Shape.Tour ? closure.Of(weight, order[end], home) : 0);
                }
                if (end > start && !room.Fits(parts.Count, closed))
                    break;
            }
            parts.Add(Part.Through(order[start..end], model.Shape == Shape.Tour, model.Depot));
        }
        return parts;
    }

    /// <summary>For each position among the sites, the two that it is linked to, with -1 last for a free side.</summary>
    private int[] Join(int[] sites, int threads)
    {
        int[] joined = new int[2 * sites.Length], ends = [.. Enumerable.Range(0, sites.Length)];
        Array.Fill(joined, -1);
        var lines = new DisjointSets(sites.Length);
        for (bool grew = true, crowded = false; grew && ends.Length > 1; ends = Array.FindAll(ends, end => joined[2 * end + 1] < 0))
        {
            Edge[] links = crowded ? InOrder(ends) : ToNearest(sites, ends, threads);
            double[] costs = Array.ConvertAll(links, link => closure.Cost(sites[link.From], sites[link.To]));
            Array.Sort(costs, links);

            int made = 0, tooLate = 0;
            for (int index = 0; index < links.Length && double.IsFinite(costs[index]); index++)
            {
                var (a, b) = links[index];
                bool full = joined[2 * a + 1] >= 0 || joined[2 * b + 1] >= 0;
                tooLate += full ? 1 : 0;
                if (full || !lines.Union(a, b))
                    continue;
                joined[joined[2 * a] < 0 ? 2 * a : 2 * a + 1] = b;
                joined[joined[2 * b] < 0 ? 2 * b : 2 * b + 1] = a;
                made++;
            }
            (grew, crowded) = (made > 0 || crowded, made > 0 && tooLate / Crowding > made);
        }
        return joined;
    }

    private Edge[] ToNearest(int[] sites, int[] ends, int threads)
    {
        int[] nearest = closure.Nearest(Array.ConvertAll(ends, end => sites[end]), Candidates, threads);
        List<Edge> links = [];
        for (int index = 0; index < nearest.Length; index++)
        {
            int from = index / Candidates, to = nearest[index];
            if (to > from || (to >= 0 && !nearest.AsSpan(to * Candidates, Candidates).Contains(from)))
                links.Add(new Edge(ends[from], ends[to]));
        }
        return [.. links];
    }

    private static Edge[] InOrder(int[] ends) => [.. ends.Zip(ends.Skip(1), (end, next) => new Edge(end, next))];
}
