namespace Coppice.Solvers.Graphs;

/// <summary>Union-find over the numbers from zero, by size and with path halving.</summary>
internal sealed class DisjointSets
{
    /// <summary>A parent, or for a leader its set's size negated.</summary>
    private readonly int[] parents;

    public DisjointSets(int count)
    {
        parents = new int[count];
        Array.Fill(parents, -1);
    }

    public int Find(int item)
    {
        while (parents[item] is >= 0 and int parent)
        {
            if (parents[parent] < 0)
                return parent;
            item = parents[item] = parents[parent];
        }
        return item;
    }

    public int SizeOf(int item) => -parents[Find(item)];

    /// <summary>Returns false if the two were in one set already.</summary>
    public bool Union(int a, int b)
    {
        a = Find(a);
        b = Find(b);
        if (a == b)
            return false;
        if (parents[a] > parents[b])
            (a, b) = (b, a);
        parents[a] += parents[b];
        parents[b] = a;
        return true;
    }
}
