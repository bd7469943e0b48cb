using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Constructions;

/// <summary>Moves parts between depots, where a construction has given some depot more than it may have.</summary>
internal static class DepotAssignment
{
    /// <summary>With more depots than this, a part tries only the first few with room that are met going from depot to near depot.</summary>
    private const int FewDepots = 32, Tried = 3, Neighbours = 5;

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
        int[]? nearDepots = null;

        // The order is fixed once. A depot may be full by a part's turn.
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
        int BestOpen(Part part) => Candidates(part.DepotNode).MinBy(depot => Cost(part, depot));
        double Loss(Part part) => Cost(part, BestOpen(part)) - Cost(part, part.DepotNode);

        IEnumerable<int> Candidates(int own)
        {
            closure.Stop.ThrowIfCancellationRequested();
            if (model.Depots.Length <= FewDepots || model.Streets is not null)
                return open;
            nearDepots ??= closure.Nearest(model.Depots, Neighbours, threads: 1);
            return Outwards(model.Roles.DepotIndex(own), nearDepots).Select(index => model.Depots[index])
                .Where(depot => room[depot] > 0).Concat(open).Take(Tried);
        }
    }

    /// <summary>A part made of links, with another depot at the end of each link that led to its own.</summary>
    public static Part From(Part part, int depot)
    {
        int Moved(int node) => node == part.DepotNode ? depot : node;
        return new Part(part.Sites, [.. part.Edges.Select(link => new Edge(Moved(link.From), Moved(link.To)))], depot);
    }

    /// <summary>The depots' positions, breadth first from one of them.</summary>
    private static IEnumerable<int> Outwards(int first, int[] nearDepots)
    {
        HashSet<int> seen = [first];
        for (var queue = new Queue<int>([first]); queue.TryDequeue(out int depot);)
        {
            yield return depot;
            foreach (int next in nearDepots[(depot * Neighbours)..((depot + 1) * Neighbours)].Where(next => next >= 0 && seen.Add(next)))
                queue.Enqueue(next);
        }
    }
}
