using Coppice.Formats.Geography;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Maps;

/// <summary>What is drawn faintly beneath a cover: its roads, or else coasts and borders.</summary>
internal static class Backdrop
{
    /// <summary>With more roads than this in view, a picture shows only those of its cover.</summary>
    public const int MostRoads = 200_000;

    /// <summary>With more bends than this, each road keeps only every second, or every third, and so on.</summary>
    private const int MostBends = 200_000;

    /// <summary>The outlines are right to a few km, so on a view narrower than this many degrees they could put a site in the sea.</summary>
    private const double LeastDegrees = 0.5;

    /// <summary>An outline keeps about one point for each such share of the area's size.</summary>
    private const double Grain = 1.0 / 3000;

    /// <summary>The coasts and borders in and around a view of the globe, as lines on the sheet.</summary>
    public static IEnumerable<List<(double X, double Y)>> Borders(Instance instance, Projection map, Box view)
    {
        double size = Math.Max(view.Width, view.Height);
        if (!map.IsGeographic || size < LeastDegrees || Tracks.HasBends(instance))
            yield break;
        var area = view.Grown(size);
        foreach (var ring in Countries.Rings())
        {
            List<(double X, double Y)> line = [];
            var places = Array.ConvertAll(ring, map.At);
            foreach (var (from, to) in places.Zip(places.Skip(1)))
            {
                // A side that leaps across the sheet goes round the back of the globe.
                bool shows = (area.Holds(from.X, from.Y) || area.Holds(to.X, to.Y)) && Math.Abs(from.X - to.X) < Projection.World / 2;
                if (shows && line.Count == 0)
                    line.Add(from);
                if (shows && (to == places[^1] || double.Hypot(to.X - line[^1].X, to.Y - line[^1].Y) >= Grain * size))
                    line.Add(to);
                if (shows && to != places[^1])
                    continue;
                if (line.Count > 2)
                    yield return line;
                line = [];
            }
        }
    }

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
