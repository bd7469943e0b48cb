using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>
/// Finds the nearest point along any of some roads. It is a packed R-tree: the roads are sorted along a Z-order curve, and each box of a
/// level holds a few neighbouring boxes of the level below.
/// </summary>
internal sealed class RoadIndex
{
    private const int Fan = 8;

    private readonly RoadList list;
    private readonly int[] roads;

    /// <summary>From the boxes that each hold a few roads up to the one that holds all.</summary>
    private readonly List<Bounds[]> levels = [];

    /// <param name="roads">Positions in the list. The index takes the array over.</param>
    public RoadIndex(RoadList list, int[] roads)
    {
        this.list = list;
        this.roads = roads;
        if (roads.Length == 0)
            return;
        var all = roads.Select(road => Bounds.At(Start(road))).Aggregate(Bounds.Union);
        Array.Sort(Array.ConvertAll(roads, road => ZOrder(Start(road), all)), roads);
        levels.Add([.. roads.Chunk(Fan).Select(few => few.Select(BoundsOf).Aggregate(Bounds.Union))]);
        while (levels[^1].Length > 1)
            levels.Add([.. levels[^1].Chunk(Fan).Select(few => few.Aggregate(Bounds.Union))]);
    }

    /// <summary>The offset is infinite if there is no road.</summary>
    public Snap Nearest(double x, double y)
    {
        // Near a place the globe is a plane whose degrees of longitude are shorter by the cosine of the latitude.
        double squeeze = list.IsGeographic ? double.CosPi(y / 180) : 1;
        var best = new Snap(-1, 0, double.PositiveInfinity);
        PriorityQueue<(int Level, int Box), double> queue = new(levels.Count == 0 ? [] : [((levels.Count - 1, 0), 0)]);
        while (queue.TryDequeue(out var next, out double least) && least < best.Offset)
        {
            int end = Math.Min((next.Box + 1) * Fan, next.Level == 0 ? roads.Length : levels[next.Level - 1].Length);
            for (int child = next.Box * Fan; child < end; child++)
            {
                if (next.Level > 0)
                    queue.Enqueue((next.Level - 1, child), levels[next.Level - 1][child].SquaredDistance(x, y, squeeze));
                else if (NearestOn(roads[child], x, y, squeeze) is var found && found.Offset < best.Offset)
                    best = found;
            }
        }
        return best.IsStranded
            ? best
            : best with { Offset = Lengths.Between((x, y), list.Place(list.Roads[best.Road].Arc, best.Along), list.IsGeographic) };
    }

    private static uint ZOrder((double X, double Y) point, Bounds all)
    {
        double scale = ushort.MaxValue / Math.Max(double.Epsilon, Math.Max(all.East - all.West, all.North - all.South));
        uint x = (uint)((point.X - all.West) * scale), y = (uint)((point.Y - all.South) * scale), key = 0;
        for (int bit = 0; bit < 16; bit++)
            key |= (x >> bit & 1) << 2 * bit | (y >> bit & 1) << 2 * bit + 1;
        return key;
    }

    private (double X, double Y) Start(int road) => list.Point(list.Roads[road].Arc, 0);

    private Bounds BoundsOf(int road)
    {
        int arc = list.Roads[road].Arc;
        var bounds = Bounds.At(Start(road));
        for (int position = list.PieceCount(arc); position > 0; position--)
            bounds = Bounds.Union(bounds, Bounds.At(list.Point(arc, position)));
        return bounds;
    }

    /// <summary>With the square of the distance in the squeezed plane as its offset.</summary>
    private Snap NearestOn(int road, double x, double y, double squeeze)
    {
        int arc = list.Roads[road].Arc;
        var best = new Snap(road, 0, double.PositiveInfinity);
        for (int piece = 0; piece < list.PieceCount(arc); piece++)
        {
            var (a, b) = (list.Point(arc, piece), list.Point(arc, piece + 1));
            double alongX = squeeze * (b.X - a.X), alongY = b.Y - a.Y, stopX = squeeze * (x - a.X), stopY = y - a.Y;
            double squared = alongX * alongX + alongY * alongY;
            double share = squared > 0 ? Math.Clamp((stopX * alongX + stopY * alongY) / squared, 0, 1) : 0;
            double offX = stopX - share * alongX, offY = stopY - share * alongY;
            if (offX * offX + offY * offY is var offset && offset < best.Offset)
                best = new Snap(road, piece + share, offset);
        }
        return best;
    }

    private readonly record struct Bounds(double West, double South, double East, double North)
    {
        public static Bounds At((double X, double Y) point) => new(point.X, point.Y, point.X, point.Y);

        public static Bounds Union(Bounds a, Bounds b) =>
            new(Math.Min(a.West, b.West), Math.Min(a.South, b.South), Math.Max(a.East, b.East), Math.Max(a.North, b.North));

        public double SquaredDistance(double x, double y, double squeeze)
        {
            double offX = squeeze * (x - Math.Clamp(x, West, East)), offY = y - Math.Clamp(y, South, North);
            return offX * offX + offY * offY;
        }
    }
}
