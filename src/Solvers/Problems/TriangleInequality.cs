using System.Numerics;
using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>Whether a weight earns the guarantees whose proofs take shortcuts.</summary>
internal static class TriangleInequality
{
    /// <summary>Testing this many sites takes about a tenth of a second.</summary>
    private const int MostTested = 1000;

    /// <summary>Rows that are tested together, so that each other row is fetched once for them all.</summary>
    private const int RowsAtOnce = 8;

    /// <summary>
    /// True on a network, where walks take none, and where the triangle inequality holds: by the points' metric, or by a test
    /// of every triple. An instance too large for the test earns nothing.
    /// </summary>
    public static bool AllowsShortcuts(Weight weight) => AllowsShortcuts(weight, MostTested, CancellationToken.None);

    /// <summary>The same with a higher limit on the test, which may then take seconds.</summary>
    public static bool AllowsShortcuts(Weight weight, int mostTested, CancellationToken stop)
    {
        var instance = weight.Instance;
        if (instance is NetworkInstance or MatrixInstance { IsMetric: true } || (instance is PointInstance points && HoldsByMetric(points)))
            return true;
        return instance.NodeCount <= mostTested && instance.Derive((typeof(TriangleInequality), weight.Column), Test).Value;

        StrongBox<bool> Test() => new(HoldsForAll(instance, weight.Column, stop));
    }

    /// <summary>The same for each bounded weight on edges; or, if there is none, for the main weight.</summary>
    public static bool AllowsShortcuts(Model model) => AllowsShortcuts(model, MostTested, CancellationToken.None);

    public static bool AllowsShortcuts(Model model, int mostTested, CancellationToken stop) =>
        model.BoundedOnEdges.DefaultIfEmpty(model.Main).All(weight => AllowsShortcuts(weight, mostTested, stop));

    /// <summary>Rounding up keeps the inequality. Rounding to the nearest does not, unless there is nothing to round.</summary>
    public static bool HoldsByMetric(PointInstance points) => points.Metric switch
    {
        Metric.Rounded => false,
        Metric.Manhattan or Metric.Maximum => points.X.Concat(points.Y).Concat(points.Z ?? []).All(double.IsInteger),
        _ => true,
    };

    private static bool HoldsForAll(Instance instance, int column, CancellationToken stop)
    {
        int size = instance.NodeCount;
        double[]?[] rows = new double[size][];
        for (int first = 0; first < size; first += RowsAtOnce)
        {
            for (int via = 0; via < size; via++)
            {
                stop.ThrowIfCancellationRequested();
                for (int site = first; site < Math.Min(size, first + RowsAtOnce); site++)
                {
                    if (HasDetour(Row(site)[..site], Row(site)[via], Row(via)))
                        return false;
                }
            }
        }
        return true;

        ReadOnlySpan<double> Row(int site) =>
            instance is MatrixInstance matrix ? matrix.Row(column, site) : rows[site] ??= Weigh(site);

        double[] Weigh(int site) =>
            [.. Enumerable.Range(0, size).Select(other => other == site ? 0 : instance.Weigh(column, site, other))];
    }

    /// <summary>Whether a first leg and then an onward edge is shorter than the direct edge, by more than rounding.</summary>
    private static bool HasDetour(ReadOnlySpan<double> direct, double leg, ReadOnlySpan<double> onward)
    {
        const double rounding = 1 + 1e-12;
        int at = 0;
        for (; at <= direct.Length - Vector<double>.Count; at += Vector<double>.Count)
        {
            if (Vector.LessThanAny(
                (new Vector<double>(onward[at..]) + new Vector<double>(leg)) * rounding, new Vector<double>(direct[at..])))
                return true;
        }
        for (; at < direct.Length; at++)
        {
            if ((onward[at] + leg) * rounding < direct[at])
                return true;
        }
        return false;
    }
}
