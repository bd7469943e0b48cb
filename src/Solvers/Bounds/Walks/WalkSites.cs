using System.Numerics;
using System.Runtime.CompilerServices;
using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Walks;

/// <summary>
/// The sites that walks are made of, and what a step between two uses of one limited weight and costs in the objective. A site's own
/// amount is split between the step in and the step out, so that both directions are alike. Sites that would make a step too short are
/// left out, and routes take shortcuts past them.
/// </summary>
internal sealed class WalkSites
{
    private readonly WeightProfile travel;
    private readonly Weight limited;
    private readonly double[][] lengths;

    /// <summary>By site: half its own amount, and the least that a walk uses before it and after it.</summary>
    private readonly double[] halves, usedBefore, usedAfter;

    /// <summary>What a unit of travel uses of the limited weight, and what it costs.</summary>
    private readonly double useRate, costRate;

    /// <param name="travel">A weight on edges.</param>
    /// <param name="limited">That one, another of its column, or one of the sites alone.</param>
    /// <param name="lengths">Between these nodes, in <paramref name="travel"/>.</param>
    private WalkSites(WeightProfile travel, Weight limited, double limit, int[] nodes, double[][] lengths)
    {
        this.travel = travel;
        this.limited = limited;
        this.lengths = lengths;
        Limit = limit;
        Nodes = nodes;
        useRate = limited.IsOnEdges ? limited.Factor / travel.Weight.Factor : 0;
        costRate = travel.Model.Objective == Objective.Total ? 1 : 0;
        halves = Array.ConvertAll(nodes, node => limited.At(node) / 2);
        usedBefore = [.. nodes.Select((_, site) => End(site, after: false).Use)];
        usedAfter = [.. nodes.Select((_, site) => End(site, after: true).Use)];
    }

    /// <summary>All else goes by position in this list.</summary>
    public int[] Nodes { get; }

    public int Count => Nodes.Length;

    /// <summary>The most that a walk may use.</summary>
    public double Limit { get; }

    /// <summary>Whether walks cost their travel. Otherwise each costs the same, and they are counted.</summary>
    public bool HasCosts => costRate > 0;

    /// <summary>Whether a walk backwards is a walk too, which a path from a depot is not.</summary>
    public bool IsReversible => travel.Model is not { HasDepot: true, Shape: Shape.Path };

    /// <summary>About how long it takes to measure all pairs, and to choose among them.</summary>
    public static double Seconds(WeightProfile travel) =>
        3.5e-8 * travel.Model.SiteCount * travel.Model.SiteCount + new SiteRows(travel.Weight, travel.Model.Sites).Seconds;

    public static WalkSites Of(WeightProfile travel, Weight limited, double limit, CancellationToken stop)
    {
        int[] sites = travel.Model.Sites;
        var rows = new SiteRows(travel.Weight, sites);
        double[][] lengths = new double[sites.Length][];
        for (int from = 0; from < sites.Length; from++)
        {
            stop.ThrowIfCancellationRequested();
            rows.Fill(from, lengths[from] = new double[sites.Length]);
        }
        return new WalkSites(travel, limited, limit, sites, lengths);
    }

    public double Length(int a, int b) => lengths[a][b];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Use(int a, int b) => (useRate > 0 ? useRate * lengths[a][b] : 0) + (halves[a] + halves[b]);

    public double Cost(int a, int b) => HasCosts ? lengths[a][b] : 0;

    /// <summary>The least that a walk uses and costs before a site, or after it.</summary>
    public (double Use, double Cost) End(int site, bool after)
    {
        double length = after && !IsReversible ? 0 : travel.FromDepot?[Nodes[site]] ?? 0;
        return (useRate * length + halves[site], costRate * length);
    }

    /// <summary>The least that a walk through a site costs.</summary>
    public double LeastCost(int site) => HasCosts ? End(site, after: false).Cost + End(site, after: true).Cost : 1;

    /// <summary>What is left to use of a walk that visits a site.</summary>
    public double Slack(int site) => Limit - usedBefore[site] - usedAfter[site];

    /// <summary>The sites that some walk can step to from this one, or from to this one, nearest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] JoinedTo(int site)
    {
        var (others, away, count) = (new int[Count], new double[Count], 0);
        for (int other = 0; other < Count; other++)
        {
            double ends = double.MinNative(usedBefore[site] + usedAfter[other], usedBefore[other] + usedAfter[site]);
            if (other != site && double.IsFinite(lengths[site][other]) && Use(site, other) + ends <= Limit)
                (others[count], away[count++]) = (other, lengths[site][other]);
        }
        Array.Sort(away, others, 0, count);
        return others[..count];
    }

    /// <summary>By site: the least that a step from it uses, or the limit.</summary>
    public double[] LeastUses() => [.. Enumerable.Range(0, Count).Select(site =>
    {
        double least = Limit;
        for (int other = 0; other < Count; other++)
            least = other == site ? least : double.MinNative(least, Use(site, other));
        return least;
    })];

    /// <summary>Sites between which no step uses less than this. Those with the least slack are taken first.</summary>
    public List<int> Spaced(double spacing)
    {
        List<int> kept = [];
        foreach (int site in Enumerable.Range(0, Count).OrderBy(Slack))
        {
            if (kept.TrueForAll(other => Use(site, other) >= spacing))
                kept.Add(site);
        }
        kept.Sort();
        return kept;
    }

    /// <summary>Only some of the sites. Where a detour may be shorter than an edge, Floyd's method first takes those through the others.</summary>
    public WalkSites Only(List<int> kept, CancellationToken stop)
    {
        int[] order = IsMetric(travel.Model.Instance) ? [.. kept] : [.. kept.Union(Enumerable.Range(0, Count))];
        double[][] rows = Array.ConvertAll(order, from => Array.ConvertAll(order, to => lengths[from][to]));

        // Only the lower triangle is worked on, and it shrinks as the others are passed from the last.
        for (int via = order.Length - 1; via >= kept.Count; via--)
        {
            stop.ThrowIfCancellationRequested();
            for (int from = 0; from < via; from++)
                Shorten(rows[from].AsSpan(0, from), rows[via][from], rows[via]);
        }
        for (int from = 0; from < kept.Count; from++)
        {
            for (int to = 0; to < from; to++)
                rows[to][from] = rows[from][to];
        }
        return new WalkSites(travel, limited, Limit, [.. kept.Select(site => Nodes[site])], rows[..kept.Count]);
    }

    /// <summary>Whether no detour is shorter than the way that is measured between two sites.</summary>
    private static bool IsMetric(Instance instance) => instance is NetworkInstance or MatrixInstance { IsMetric: true }
        || (instance is PointInstance points && TriangleInequality.HoldsByMetric(points));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shorten(Span<double> direct, double leg, ReadOnlySpan<double> onward)
    {
        int at = 0;
        for (; at <= direct.Length - Vector<double>.Count; at += Vector<double>.Count)
            Vector.MinNative(new Vector<double>(direct[at..]), new Vector<double>(onward[at..]) + new Vector<double>(leg)).CopyTo(direct[at..]);
        for (; at < direct.Length; at++)
            direct[at] = double.MinNative(direct[at], onward[at] + leg);
    }
}
