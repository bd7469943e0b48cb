using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>Moves parts between depots, where a construction has given some depot more than it may have.</summary>
internal static class DepotAssignment
{
    /// <summary>
    /// Each crowded depot gives up the parts that lose least by going to the best depot with room. Where there is no room left, the
    /// parts stay: there are then too many in any case.
    /// </summary>
    /// <param name="parts">Made of links.</param>
    public static List<Part> WithinLimits(MetricClosure closure, List<Part> parts)
    {
        var model = closure.Model;
        if (model.DepotLimits is null)
            return parts;
        var room = model.Depots.Zip(model.DepotLimits).ToDictionary();
        foreach (var part in parts)
            room[part.DepotNode]--;
        List<int> open = [.. model.Depots.Where(depot => room[depot] > 0)];

        // The order is fixed once, so that the work is the parts times the depots. A depot may be full by a part's turn.
        int[] leastLossFirst = [.. Enumerable.Range(0, parts.Count).Where(MayMove).OrderBy(index => Loss(parts[index]))];
        foreach (int index in leastLossFirst.Where(MayMove))
        {
            int depot = BestOpen(parts[index]);
            room[parts[index].DepotNode]++;
            parts[index] = From(parts[index], depot);
            if (--room[depot] == 0)
                open.Remove(depot);
        }
        return parts;

        bool MayMove(int index) => room[parts[index].DepotNode] < 0 && open.Count > 0;
        double Cost(Part part, int depot) => Math.Min(double.MaxValue, closure.DepotCost(depot, part.Sites[0], part.Sites[^1]));
        int BestOpen(Part part) => open.MinBy(depot => Cost(part, depot));
        double Loss(Part part) => Cost(part, BestOpen(part)) - Cost(part, part.DepotNode);
    }

    /// <summary>A part made of links, with another depot at the end of each link that led to its own.</summary>
    public static Part From(Part part, int depot)
    {
        int Moved(int node) => node == part.DepotNode ? depot : node;
        return new Part(part.Sites, [.. part.Edges.Select(link => new Edge(Moved(link.From), Moved(link.To)))], depot);
    }
}
