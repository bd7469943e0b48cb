using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Maps;

/// <summary>The roads that are drawn faintly beneath a cover.</summary>
internal static class Backdrop
{
    /// <summary>With more roads than this in view, a picture shows only those of its cover.</summary>
    public const int MostRoads = 200_000;

    /// <summary>With more bends than this, each road keeps only every second, or every third, and so on.</summary>
    private const int MostBends = 200_000;

    /// <summary>Each road of a network that has an end in the area, once, as a line of <see cref="Tracks"/>.</summary>
    public static IEnumerable<List<int>> Of(Instance instance, Projection map, Box area)
    {
        if (instance is not NetworkInstance { Arcs: var arcs } network)
            return [];
        bool[] shows = [.. Enumerable.Range(0, network.NodeCount).Select(map.At).Select(place => area.Holds(place.X, place.Y))];
        int[] roads = [.. Enumerable.Range(0, arcs.Count).Where(arc => shows[arcs.From[arc]] || shows[arcs.To[arc]])
            .DistinctBy(arc => (Math.Min(arcs.From[arc], arcs.To[arc]), Math.Max(arcs.From[arc], arcs.To[arc]), arcs.Bends?.CountOf(arc)))
            .Take(MostRoads + 1)];
        if (roads.Length > MostRoads)
            return [];
        long every = 1 + roads.Sum(arc => (long)(arcs.Bends?.CountOf(arc) ?? 0)) / MostBends;
        return roads.Select(arc => Tracks.Of(network, arc))
            .Select(line => every == 1 ? line : [.. line.Where((_, at) => at % every == 0 || at == line.Count - 1)]);
    }
}
