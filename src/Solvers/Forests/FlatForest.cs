using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Forests;

/// <summary>A rooted forest by position in its order, parents first, which keeps each pass over it close in memory.</summary>
/// <param name="Sites">By position.</param>
/// <param name="Parents">By position: the parent's position, or -1 for a root.</param>
internal sealed record FlatForest(int[] Sites, int[] Parents)
{
    public static FlatForest Of(RootedForest forest)
    {
        int[] sites = forest.Order, parents = new int[sites.Length];
        for (int at = 0; at < sites.Length; at++)
        {
            // The parent is the site before, or one above that.
            int parent = forest.Parents[sites[at]], above = parent < 0 ? -1 : at - 1;
            while (above >= 0 && sites[above] != parent)
                above = parents[above];
            parents[at] = above;
        }
        return new FlatForest(sites, parents);
    }

    /// <summary>A tree for each piece. A piece is one branch, or a bundle of branches that hang from the same site.</summary>
    /// <param name="pieces">By position: a number below <paramref name="count"/>, or -1 for a site that is in none.</param>
    public List<Part> Trees(int[] pieces, int count)
    {
        int[] sizes = new int[count], tops = new int[count];
        for (int at = 0; at < Sites.Length; at++)
        {
            if (pieces[at] < 0)
                continue;
            sizes[pieces[at]]++;
            tops[pieces[at]] += Parents[at] < 0 || pieces[Parents[at]] != pieces[at] ? 1 : 0;
        }

        // Only a bundle needs the site that it hangs from; one branch does without its top edge.
        int[][] own = Array.ConvertAll(sizes, size => new int[size]);
        Edge[][] edges = [.. sizes.Select((size, piece) => new Edge[tops[piece] > 1 ? size : size - 1])];
        Array.Clear(sizes);
        for (int at = 0; at < Sites.Length; at++)
        {
            if (pieces[at] < 0)
                continue;
            int piece = pieces[at], index = sizes[piece]++, skipped = own[piece].Length - edges[piece].Length;
            own[piece][index] = Sites[at];
            if (index >= skipped)
                edges[piece][index - skipped] = new Edge(Sites[Parents[at]], Sites[at]);
        }
        return [.. own.Zip(edges, (sites, links) => new Part(sites, links))];
    }
}
