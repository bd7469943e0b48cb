using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Districts;

/// <summary>Makes parts of a <see cref="SiteGraph"/> from sets of its sites, and keeps count of the room at its depots.</summary>
internal sealed class DistrictSpanner(SiteGraph map)
{
    private readonly Model model = map.Model;
    private readonly int[] room = map.Model.DepotLimits is { } limits ? [.. limits] : Array.ConvertAll(map.Model.Depots, _ => int.MaxValue);

    /// <summary>By site: the number of the last call that has still to join it.</summary>
    private readonly int[] waiting = new int[map.Model.NodeCount];
    private int call;

    /// <summary>The depot with the shortest gate to some sites, of those with room if there is one; or <see cref="Part.NoDepot"/>.</summary>
    public int DepotFor(int[] sites) => model.Depots.Length <= 1
        ? model.Depots.FirstOrDefault(Part.NoDepot)
        : sites.SelectMany(GatesOf).DefaultIfEmpty((Depot: model.Depots[0], Length: 0)).MinBy(gate => (!HasRoom(gate.Depot), gate.Length)).Depot;

    public bool HasRoom(int depot) => room[model.Roles.DepotIndex(depot)] > 0;

    public void Take(int depot)
    {
        if (depot != Part.NoDepot)
            room[model.Roles.DepotIndex(depot)]--;
    }

    /// <summary>A site's links to depots. Those come last among its neighbours.</summary>
    public IEnumerable<(int Depot, double Length)> GatesOf(int site)
    {
        for (int slot = map.Graph.Starts[site + 1] - 1; slot >= map.Graph.Starts[site] && map.Graph.Ends[slot] >= model.SiteCount; slot--)
            yield return (map.Graph.Ends[slot], map.Lengths[slot]);
    }

    /// <summary>
    /// A minimum spanning tree of as many of the sites as can be reached from the depot, or else from their middle. Links that weigh
    /// nothing go breadth first, so that the sites on a district's border are leaves and can change hands alone. If the
    /// depot has no gate to them, the part has a link that does not exist, and does not fit.
    /// </summary>
    public Part Span(int[] sites, int depot)
    {
        var graph = map.Graph;
        var frontier = new PriorityQueue<Edge, double>();
        var free = new Queue<Edge>();
        call++;
        foreach (int site in sites)
        {
            waiting[site] = call;
            if (depot != Part.NoDepot && graph.Find(site, depot) is >= 0 and int gate)
                frontier.Enqueue(new Edge(depot, site), map.Lengths[gate]);
        }
        if (frontier.Count == 0)
            free.Enqueue(new Edge(depot, Middle(sites)));
        List<Edge> edges = [];
        while (edges.Count < sites.Length && (free.TryDequeue(out var edge) || frontier.TryDequeue(out edge, out _)))
        {
            if (waiting[edge.To] != call)
                continue;
            waiting[edge.To] = 0;
            edges.Add(edge);
            for (int slot = graph.Starts[edge.To]; slot < graph.Starts[edge.To + 1]; slot++)
            {
                if (waiting[graph.Ends[slot]] != call)
                    continue;
                if (map.Lengths[slot] == 0)
                    free.Enqueue(new Edge(edge.To, graph.Ends[slot]));
                else
                    frontier.Enqueue(new Edge(edge.To, graph.Ends[slot]), map.Lengths[slot]);
            }
        }
        return new Part(edges.Select(edge => edge.To).ToArray(), [.. edges.Where(edge => edge.From != Part.NoDepot)], depot);
    }

    private int Middle(int[] sites)
    {
        double x = sites.Average(site => map.X[site]), y = sites.Average(site => map.Y[site]);
        return sites.MinBy(site => double.Hypot(map.X[site] - x, map.Y[site] - y));
    }
}
