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

        // A part's best depot may fill up while it waits, and it then waits again with the next best.
        var waiting = new PriorityQueue<(int Part, int Depot), double>();
        for (int part = 0; part < parts.Count; part++)
            Offer(part);
        while (waiting.TryDequeue(out var move, out _))
        {
            int from = parts[move.Part].DepotNode;
            if (room[from] >= 0 || room[move.Depot] <= 0)
            {
                Offer(move.Part);
                continue;
            }
            parts[move.Part] = From(parts[move.Part], move.Depot);
            room[from]++;
            if (--room[move.Depot] == 0)
                open.Remove(move.Depot);
        }
        return parts;

        void Offer(int index)
        {
            var part = parts[index];
            if (room[part.DepotNode] >= 0 || open.Count == 0)
                return;
            double CostFrom(int depot) => Math.Min(double.MaxValue, closure.DepotCost(depot, part.Sites[0], part.Sites[^1]));
            int best = open.MinBy(CostFrom);
            waiting.Enqueue((index, best), CostFrom(best) - CostFrom(part.DepotNode));
        }
    }

    /// <summary>A part made of links, with another depot at the end of each link that led to its own.</summary>
    public static Part From(Part part, int depot)
    {
        int Moved(int node) => node == part.DepotNode ? depot : node;
        return new Part(part.Sites, [.. part.Edges.Select(link => new Edge(Moved(link.From), Moved(link.To)))], depot);
    }
}
