using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>The ends of a network's arcs, as they are read.</summary>
internal sealed class ArcList(Input input)
{
    private readonly GrowableArray<int> from = new(), to = new();

    public int Count => from.Count;

    public void Add(int start, int end, int line)
    {
        if (Count == InstanceLimits.Edges)
            throw input.TooMany(line, InstanceLimits.Edges, "edge");
        from.Add(start);
        to.Add(end);
    }

    /// <summary>Whether one of the first arcs has a reverse. A list with none names each road once, so none is one-way.</summary>
    public static bool ListsDirections(Arcs arcs)
    {
        var (from, to, _) = arcs;
        HashSet<long> reversed = [];
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            if (reversed.Contains((long)from[arc] * InstanceLimits.Sites + to[arc]))
                return true;
            if (arc < 4096 && from[arc] != to[arc])
                reversed.Add((long)to[arc] * InstanceLimits.Sites + from[arc]);
        }
        return false;
    }

    public Arcs With(IEnumerable<GrowableArray<double>> weights) =>
        new(from.ToArray(), to.ToArray(), [.. weights.Select(values => values.ToArray())]);
}
