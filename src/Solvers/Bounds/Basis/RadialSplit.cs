using System.Numerics;
using System.Runtime.CompilerServices;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>
/// Splits every edge into a radial part, which is the difference between its ends' radii, and the rest. A site's radius is its distance
/// from the depots when a little of each edge is free, so it grows across the gaps between towns and hardly within them. Every route that
/// goes beyond a radius pays for getting there, however the sites are shared out.
/// </summary>
internal sealed class RadialSplit
{
    private readonly WeightProfile profile;
    private readonly SiteRows rows;
    private readonly CancellationToken stop;
    private readonly int[] sites;

    /// <summary>By position among the sites, and last for the depots.</summary>
    private readonly double[] radii;

    /// <summary>From the outside in: each site, and each edge of the rest's spanning tree that routes beyond a radius have to pay for.</summary>
    private readonly (double Radius, double Load, int Site)[] inwards;

    /// <param name="free">How much of each edge does not count towards a radius.</param>
    /// <exception cref="OperationCanceledException">It was stopped. So may <see cref="FillRest"/> be.</exception>
    public RadialSplit(WeightProfile profile, double free, CancellationToken stop)
    {
        this.profile = profile;
        this.stop = stop;
        sites = profile.Model.Sites;
        rows = new SiteRows(profile.Weight, sites);
        int depots = sites.Length;
        double[] fromDepot = [.. sites.Select(site => profile.FromDepot![site]), 0], row = new double[depots + 1];
        radii = DenseDijkstra.FromRows([depots], depots + 1, from => Less(Whole(from), free)).Lengths;
        RestFromDepot = new double[profile.Model.NodeCount];
        foreach (var (index, site) in sites.Index())
            RestFromDepot[site] = fromDepot[index] - radii[index];

        var tree = Prim.Span(depots + 1, from => LessRadial(from, Whole(from)));
        RestTree = tree.Lengths.Sum();
        inwards = [.. FurtherClusters.Of(tree, radii).Zip(tree.Lengths, (radius, length) => (Radius: radius, length, -1))
            .Concat(sites.Select((site, index) => (Radius: radii[index], profile.Weight.At(site), site))).OrderByDescending(each => each.Radius)];

        double[] Whole(int from)
        {
            stop.ThrowIfCancellationRequested();
            if (from == depots)
                fromDepot.CopyTo(row, 0);
            else
                rows.Fill(from, row);
            row[depots] = fromDepot[from];
            return row;
        }
    }

    /// <summary>By node: what is left of its distance from the depots.</summary>
    public double[] RestFromDepot { get; }

    /// <summary>The weight of the rest's minimum spanning tree, with the depots.</summary>
    public double RestTree { get; }

    /// <summary>About how long a pass over all edges takes. Making a split takes two.</summary>
    public double PassSeconds => rows.Seconds;

    /// <summary>Writes what is left of the edges from one site to all.</summary>
    public void FillRest(int from, double[] row)
    {
        stop.ThrowIfCancellationRequested();
        rows.Fill(from, row);
        LessRadial(from, row);
    }

    /// <summary>The least radial travel of all the routes together, and the fewest routes; one more than the sites if no number will do.</summary>
    /// <param name="limits">What the routes can hold of the weight.</param>
    /// <param name="packing">For each capacity: what each node takes of it, and what a route can hold.</param>
    public (double Travel, int Routes) Radial(FleetLimits limits, (double[] Amounts, double Limit)[] packing)
    {
        double travel = 0, load = 0, reached = inwards[0].Radius;
        double[] amounts = new double[packing.Length];
        int routes = 1;
        foreach (var (radius, more, site) in inwards)
        {
            travel += profile.Trips * routes * (reached - radius);
            (reached, load) = (radius, load + more);
            for (int index = 0; site >= 0 && index < packing.Length; index++)
            {
                amounts[index] += packing[index].Amounts[site];
                while (routes <= sites.Length && amounts[index] > routes * packing[index].Limit)
                    routes++;
            }
            while (routes <= sites.Length && routes * profile.Trips * radius + travel + load > limits.Holds(routes))
                routes++;
        }
        return (travel + profile.Trips * routes * reached, routes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Less(double[] row, double free)
    {
        for (int to = 0; to < row.Length; to++)
            row[to] = double.MaxNative(0, row[to] - free);
        return row;
    }

    /// <summary>The radii are shortest distances, so nothing is left below zero but by rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] LessRadial(int from, double[] row)
    {
        double own = radii[from];
        int to = 0;
        for (; to <= row.Length - Vector<double>.Count; to += Vector<double>.Count)
            (new Vector<double>(row, to) - Vector.Abs(new Vector<double>(own) - new Vector<double>(radii, to))).CopyTo(row, to);
        for (; to < row.Length; to++)
            row[to] -= Math.Abs(own - radii[to]);
        return row;
    }
}
