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

    public Arcs With(IEnumerable<GrowableArray<double>> weights) =>
        new(from.ToArray(), to.ToArray(), [.. weights.Select(values => values.ToArray())]);
}
