using Coppice.Formats.Maps;

namespace Coppice.Formats.Pictures;

/// <summary>Puts each stop's number beside it, on the side where it hides least of the stops and of the numbers before it.</summary>
internal static class StopNumbers
{
    /// <summary>In pixels, as are the stops' places.</summary>
    private const double DigitWidth = 8, Height = 10, StopRadius = 4;

    /// <summary>The best first; y runs down.</summary>
    private static readonly (int X, int Y)[] Sides = [(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)];

    public static List<Box> Place((double X, double Y)[] stops)
    {
        List<Box> taken = [.. stops.Select(stop => new Box(stop.X, stop.Y, stop.X, stop.Y).Grown(StopRadius))];
        foreach (var (index, stop) in stops.Index())
        {
            double width = DigitWidth * $"{index + 1}".Length;
            taken.Add(Sides.Select(side =>
            {
                double left = stop.X - width / 2 + side.X * (width / 2 + StopRadius + 1);
                double top = stop.Y - Height / 2 + side.Y * (Height / 2 + StopRadius + 1);
                return new Box(left, top, left + width, top + Height);
            }).MinBy(label => taken.Sum(other => Overlap(label.Grown(1), other))));
        }
        return taken[stops.Length..];
    }

    private static double Overlap(Box a, Box b) =>
        Math.Max(0, Math.Min(a.Right, b.Right) - Math.Max(a.Left, b.Left)) * Math.Max(0, Math.Min(a.Bottom, b.Bottom) - Math.Max(a.Top, b.Top));
}
