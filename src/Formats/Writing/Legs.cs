using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>How a part reaches one of its own sites.</summary>
/// <param name="From">The stop before, or in a tree the site where its branch joins; -1 for the first site.</param>
/// <param name="Via">The sites passed on the way from there, which belong to other parts or to other stops.</param>
/// <param name="EdgeIds">The id of each edge on that way, if the part has edge ids.</param>
internal readonly record struct Leg(int Site, int From, int[] Via, string[] EdgeIds)
{
    /// <summary>Where the site is a street: its junctions, in the direction that it is served. The way then ends at the first.</summary>
    public Edge Street { get; init; }

    public IEnumerable<Edge> Edges => From < 0 ? [] : Via.Prepend(From).Zip(Via.Append(Site), (from, to) => new Edge(from, to));
}

/// <summary>Turns a part's edges into one leg for each of its own sites, which is what a row of CSV can hold.</summary>
internal static class Legs
{
    /// <summary>In travel order; for a tour, then one more leg that returns to the start.</summary>
    public static IEnumerable<Leg> OfWalk(Part part, int depot, bool closed)
    {
        int at = depot >= 0 ? depot : part.Sites[0], edge = 0;
        int[] stops = [.. part.Sites[(depot >= 0 ? 0 : 1)..], .. closed ? (int[])[at] : []];
        if (depot < 0)
            yield return new Leg(at, -1, [], []);
        List<int> via = [];
        for (int index = 0; index < stops.Length; at = stops[index++], edge++)
        {
            // A walk may pass its last stop early, so the last leg takes every edge that is left.
            bool last = index + 1 == stops.Length;
            int first = edge;
            for (via.Clear(); edge + 1 < part.Edges.Length && (last || part.Edges[edge].To != stops[index]); edge++)
                via.Add(part.Edges[edge].To);
            yield return new Leg(stops[index], at, [.. via], part.EdgeIds.Count == 0 ? [] : [.. part.EdgeIds.Take(first..(edge + 1))]);
        }
    }

    /// <summary>As <see cref="OfWalk"/>, for a part whose sites are streets.</summary>
    /// <param name="serves">For each of its edges, whether it serves its next site there.</param>
    public static IEnumerable<Leg> OfStreets(Part part, bool[] serves, bool closed)
    {
        int first = 0, served = 0;
        for (int edge = 0; edge < serves.Length; edge++)
        {
            if (!serves[edge])
                continue;
            yield return Way(part.Sites[served++], edge) with { Street = part.Edges[edge] };
            first = edge + 1;
        }
        if (closed)
            yield return Way(part.Edges[0].From, serves.Length);

        Leg Way(int site, int end) => new(
            site,
            first < serves.Length ? part.Edges[first].From : site,
            [.. Enumerable.Range(first, end - first).Skip(1).Select(edge => part.Edges[edge].From)],
            [.. Enumerable.Range(first, end - first).Select(edge => part.EdgeIds[edge])]);
    }

    /// <summary>
    /// For a district of streets, whose own come in the order of its sites. The first leg holds the others: their ids, and as its via
    /// their junctions, two for each.
    /// </summary>
    /// <param name="serves">For each of its edges, whether it is one of its own.</param>
    public static IEnumerable<Leg> OfDistrict(Part part, bool[] serves)
    {
        var edges = Enumerable.Range(0, serves.Length).ToLookup(edge => serves[edge]);
        int[] via = [.. edges[false].SelectMany(edge => (int[])[part.Edges[edge].From, part.Edges[edge].To])];
        string[] ids = [.. edges[false].Select(edge => part.EdgeIds[edge])];
        return edges[true].Select((edge, at) => new Leg(part.Sites[at], -1, at == 0 ? via : [], at == 0 ? ids : []) { Street = part.Edges[edge] });
    }

    /// <summary>
    /// Each site after the one that its branch joins. A branch that ends at none of the part's own sites is left out.
    /// </summary>
    public static IEnumerable<Leg> OfTree(Part part, int depot)
    {
        int root = depot >= 0 ? depot : part.Sites[0];
        HashSet<int> own = [.. part.Sites], joined = [root];
        if (depot < 0)
            yield return new Leg(root, -1, [], []);
        var neighbours = part.Neighbours();
        var edgeIds = EdgeIdsByEnds(part);
        Dictionary<int, int> parents = new() { [root] = -1 };
        Stack<int> pending = new([root]);
        List<int> via = [];
        while (pending.TryPop(out int site))
        {
            if (site != root && own.Contains(site))
            {
                int from = parents[site];
                for (via.Clear(); joined.Add(from); from = parents[from])
                    via.Add(from);
                joined.Add(site);
                via.Reverse();
                string[] ids = edgeIds.Count == 0 ? [] : [.. via.Append(site).Select(node => edgeIds[new Edge(parents[node], node)])];
                yield return new Leg(site, from, [.. via], ids);
            }
            foreach (int next in neighbours[site])
            {
                if (parents.TryAdd(next, site))
                    pending.Push(next);
            }
        }
    }

    private static Dictionary<Edge, string> EdgeIdsByEnds(Part tree)
    {
        Dictionary<Edge, string> ids = [];
        foreach (var (edge, id) in tree.Edges.Zip(tree.EdgeIds))
            ids[edge] = ids[edge.Reversed] = id;
        return ids;
    }
}
