using System.Runtime.InteropServices;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// A changing set of straight edges between a lattice's points, which finds what stands in the way of another. Each edge is listed in
/// the cells that it passes. The grid's lines are at quantiles of the points, so that a few far ones do not crowd the rest into a cell.
/// </summary>
internal sealed class SegmentGrid
{
    /// <summary>Cells are found in floating point, so an edge counts as this much wider than it is.</summary>
    private const double Margin = 1e-12;

    private readonly Lattice lattice;
    private readonly double clearance;
    private readonly double[] columnEnds, rowEnds;

    /// <summary>By point.</summary>
    private readonly (int Column, int Row)[] homes;

    /// <summary>By cell.</summary>
    private readonly List<int>?[] points;
    private readonly List<Edge>?[] edges;

    /// <param name="clearance">An edge that passes a point closer than this, by <see cref="Lattice.Distance"/>, counts as through it.</param>
    public SegmentGrid(Lattice lattice, double clearance = 0)
    {
        this.lattice = lattice;
        this.clearance = clearance;
        columnEnds = Quantiles(lattice.X);
        rowEnds = Quantiles(lattice.Y);
        homes = [.. lattice.X.Zip(lattice.Y, (x, y) => (Band(columnEnds, x), Band(rowEnds, y)))];
        points = new List<int>[(columnEnds.Length + 1) * (rowEnds.Length + 1)];
        edges = new List<Edge>[points.Length];
        for (int point = 0; point < lattice.Count; point++)
        {
            for (int column = Band(columnEnds, lattice.X[point] - clearance); column <= Band(columnEnds, lattice.X[point] + clearance); column++)
            {
                for (int row = Band(rowEnds, lattice.Y[point] - clearance); row <= Band(rowEnds, lattice.Y[point] + clearance); row++)
                    (points[Cell(column, row)] ??= []).Add(point);
            }
        }
    }

    public void Add(Edge edge)
    {
        foreach (int cell in new Cells(this, edge))
            (edges[cell] ??= []).Add(Ordered(edge));
    }

    public void Remove(Edge edge)
    {
        foreach (int cell in new Cells(this, edge))
            edges[cell]?.Remove(Ordered(edge));
    }

    public void Clear()
    {
        foreach (var listed in edges)
            listed?.Clear();
    }

    /// <summary>
    /// An edge of the set that this one crosses, or a point that it runs through, as an edge from that point to itself; or null.
    /// The search begins at the edge's start.
    /// </summary>
    /// <param name="ignored">Edges of the set that do not count.</param>
    public Edge? Obstacle(Edge edge, params ReadOnlySpan<Edge> ignored)
    {
        foreach (int cell in new Cells(this, edge))
        {
            foreach (var other in CollectionsMarshal.AsSpan(edges[cell]))
            {
                if (lattice.Cross(edge.From, edge.To, other.From, other.To) && !ignored.Contains(other) && !ignored.Contains(other.Reversed))
                    return other;
            }
            foreach (int point in CollectionsMarshal.AsSpan(points[cell]))
            {
                if (point != edge.From && point != edge.To && (Grazes(edge, point) || lattice.IsInside(point, edge.From, edge.To)))
                    return new Edge(point, point);
            }
        }
        return null;
    }

    private static Edge Ordered(Edge edge) => edge.From < edge.To ? edge : edge.Reversed;

    private static double[] Quantiles(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        int bands = (int)Math.Sqrt(values.Length / 2.0) + 1;
        return [.. Enumerable.Range(1, bands - 1).Select(band => sorted[(long)band * sorted.Length / bands]).Distinct()];
    }

    private static int Band(double[] ends, double value)
    {
        int low = 0;
        for (int high = ends.Length; low < high;)
        {
            int middle = (low + high) >> 1;
            (low, high) = ends[middle] <= value ? (middle + 1, high) : (low, middle);
        }
        return low;
    }

    private int Cell(int column, int row) => column * (rowEnds.Length + 1) + row;

    /// <summary>Whether the edge passes within the clearance of a point, and not merely at one of its ends.</summary>
    private bool Grazes(Edge edge, int point)
    {
        var (x, y) = (lattice.X, lattice.Y);
        double dx = x[edge.To] - x[edge.From], dy = y[edge.To] - y[edge.From], px = x[point] - x[edge.From], py = y[point] - y[edge.From];
        double squared = dx * dx + dy * dy, across = dx * py - dy * px, along = dx * px + dy * py;
        return across * across < clearance * clearance * squared && Math.Min(along, squared - along) > clearance * Math.Sqrt(squared);
    }

    /// <summary>The rows that an edge passes within one of its columns. They are the same whichever way the edge is given.</summary>
    private (int Low, int High) Rows(Edge edge, int column)
    {
        var (a, b) = lattice.X[edge.From] < lattice.X[edge.To] ? edge : edge.Reversed;
        int low = Math.Min(homes[a].Row, homes[b].Row), high = Math.Max(homes[a].Row, homes[b].Row);
        if (high - low <= 1 || homes[a].Column == homes[b].Column)
            return (low, high);
        double entry = column == homes[a].Column ? lattice.Y[a] : Height(columnEnds[column - 1] - Margin);
        double exit = column == homes[b].Column ? lattice.Y[b] : Height(columnEnds[column] + Margin);
        return (Math.Max(low, Band(rowEnds, Math.Min(entry, exit) - Margin)), Math.Min(high, Band(rowEnds, Math.Max(entry, exit) + Margin)));

        double Height(double x) => lattice.Y[a] + (lattice.Y[b] - lattice.Y[a]) * (x - lattice.X[a]) / (lattice.X[b] - lattice.X[a]);
    }

    /// <summary>Goes through the cells of an edge, column by column from its start.</summary>
    private struct Cells(SegmentGrid grid, Edge edge)
    {
        private readonly int last = grid.homes[edge.To].Column;
        private int column = -1, row, topRow;

        public readonly int Current => grid.Cell(column, row);

        public readonly Cells GetEnumerator() => this;

        public bool MoveNext()
        {
            if (++row <= topRow)
                return true;
            if (column == last)
                return false;
            column = column < 0 ? grid.homes[edge.From].Column : column + Math.Sign(last - column);
            (row, topRow) = grid.Rows(edge, column);
            return true;
        }
    }
}
