namespace Coppice.Solvers.Graphs.Matching;

/// <summary>The linear assignment problem, by the Hungarian method with shortest augmenting paths: n^3 steps at worst.</summary>
internal static class Assignment
{
    /// <summary>The least sum of costs with which each row gets a column of its own; infinite if there is no such assignment.</summary>
    /// <param name="costs">A square matrix; infinite where a row may not take a column.</param>
    /// <exception cref="OperationCanceledException">It was stopped.</exception>
    public static double LeastCost(double[][] costs, CancellationToken stop)
    {
        const int none = -1;
        int size = costs.Length;

        // The potentials keep every reduced cost, cost - rowPotential - columnPotential, from being negative, and those in use at zero.
        double[] rowPotentials = new double[size], columnPotentials = new double[size], distances = new double[size];
        int[] rowOf = [.. Enumerable.Repeat(none, size)], cameFrom = new int[size];
        bool[] settled = new bool[size];
        for (int start = 0; start < size; start++)
        {
            stop.ThrowIfCancellationRequested();
            if (NearestFreeColumn(start) is not { } free)
                return double.PositiveInfinity;
            rowPotentials[start] += distances[free];
            for (int column = 0; column < size; column++)
            {
                if (!settled[column] || column == free)
                    continue;
                columnPotentials[column] -= distances[free] - distances[column];
                rowPotentials[rowOf[column]] += distances[free] - distances[column];
            }
            for (int column = free; column != none; column = cameFrom[column])
                rowOf[column] = cameFrom[column] == none ? start : rowOf[cameFrom[column]];
        }
        return Enumerable.Range(0, size).Sum(column => costs[rowOf[column]][column]);

        // Dijkstra's search on reduced costs, from a row with no column, along paths that alternate with the assignment.
        int? NearestFreeColumn(int start)
        {
            Array.Fill(distances, double.PositiveInfinity);
            Array.Clear(settled);
            for (int last = none; ;)
            {
                int row = last == none ? start : rowOf[last], nearest = none;
                double offset = (last == none ? 0 : distances[last]) - rowPotentials[row], least = double.PositiveInfinity;
                for (int column = 0; column < size; column++)
                {
                    if (settled[column])
                        continue;
                    if (offset + costs[row][column] - columnPotentials[column] is var through && through < distances[column])
                        (distances[column], cameFrom[column]) = (through, last);
                    if (distances[column] < least || (distances[column] == least && nearest != none && rowOf[column] == none))
                        (least, nearest) = (distances[column], column);
                }
                if (nearest == none)
                    return null;
                settled[nearest] = true;
                if (rowOf[nearest] == none)
                    return nearest;
                last = nearest;
            }
        }
    }
}
