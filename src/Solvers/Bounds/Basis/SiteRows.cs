using System.Numerics;
using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>What a route pays to go from one of some sites to each of the others: the edge, or on a network the shortest path.</summary>
internal sealed class SiteRows
{
    private readonly Weight weight;
    private readonly int[] sites;
    private readonly ShortestDistances? paths;

    /// <summary>By position among the sites, for points in the plane whose rows are worked out a vector at a time. Otherwise empty.</summary>
    private readonly double[] x = [], y = [];

    public SiteRows(Weight weight, int[] sites)
    {
        this.weight = weight;
        this.sites = sites;
        paths = weight.Instance is NetworkInstance ? new ShortestDistances(weight) : null;
        if (weight.Instance is PointInstance { Metric: Metric.Plane or Metric.Rounded, Z: null } points)
            (x, y) = (Array.ConvertAll(sites, site => points.X[site]), Array.ConvertAll(sites, site => points.Y[site]));
    }

    /// <summary>About how long it takes to fill every row and go through it once.</summary>
    public double Seconds =>
        sites.Length * ((weight.Instance is PointInstance && x.Length == 0 ? 2e-8 : 2.5e-9) * sites.Length + (paths?.Seconds ?? 0));

    /// <param name="from">A position among the sites, by which the row goes too.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int from, double[] row)
    {
        int site = sites[from];
        double factor = paths is null ? weight.Factor : 1;
        if (weight.Instance is PointInstance points)
        {
            for (int to = x.Length == 0 ? 0 : FillVectors(from, row, points.Metric == Metric.Rounded); to < sites.Length; to++)
                row[to] = factor * points.Distance(site, sites[to]);
        }
        else
        {
            var given = paths?.From(site) ?? ((MatrixInstance)weight.Instance).Row(weight.Column, site);
            for (int to = 0; to < sites.Length; to++)
                row[to] = factor * given[sites[to]];
        }
        row[from] = 0;
    }

    /// <summary>Returns how many it has filled. The operations are the instance's own, so the results are the same to the bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FillVectors(int from, double[] row, bool rounds)
    {
        Vector<double> fromX = new(x[from]), fromY = new(y[from]), half = new(0.5);
        int to = 0;
        for (; to <= x.Length - Vector<double>.Count; to += Vector<double>.Count)
        {
            Vector<double> dx = new Vector<double>(x, to) - fromX, dy = new Vector<double>(y, to) - fromY;
            var length = Vector.SquareRoot(dx * dx + dy * dy);
            ((rounds ? Vector.Floor(length + half) : length) * weight.Factor).CopyTo(row, to);
        }
        return to;
    }
}
