namespace Coppice.Formats.Maps;

/// <summary>A rectangle of a <see cref="Projection"/>.</summary>
internal readonly record struct Box(double Left, double Top, double Right, double Bottom)
{
    public double Width => Right - Left;

    public double Height => Bottom - Top;

    public static Box Union(Box a, Box b) =>
        new(Math.Min(a.Left, b.Left), Math.Min(a.Top, b.Top), Math.Max(a.Right, b.Right), Math.Max(a.Bottom, b.Bottom));

    public Box Grown(double margin) => new(Left - margin, Top - margin, Right + margin, Bottom + margin);

    public bool Holds(double x, double y) => x >= Left && x <= Right && y >= Top && y <= Bottom;
}

/// <summary>
/// Sites on a flat sheet, with y downwards. The globe is in web Mercator, <see cref="World"/> wide, and is cut at the
/// widest gap between the sites' longitudes, so that sites across the date line stay together.
/// </summary>
internal sealed class Projection
{
    public const double World = 360;

    private readonly Solvers.Instance instance;

    private Projection(Solvers.Instance instance)
    {
        this.instance = instance;
        var layout = instance.Layout!;
        if (instance.Snapped is { Count: var stops })
            layout = layout with { X = layout.X[..stops], Y = layout.Y[..stops] };
        IsGeographic = layout.IsGeographic;
        X = IsGeographic ? Unwrapped(layout.X) : layout.X;
        Y = Array.ConvertAll(layout.Y, y => IsGeographic ? -Mercator(y) : -y);
        IsTurned = !IsGeographic && Y.Max() - Y.Min() > 2 * (X.Max() - X.Min());
        if (IsTurned)
            (X, Y) = (Y, Array.ConvertAll(X, x => -x));
        Extent = new Box(X.Min(), Y.Min(), X.Max(), Y.Max());
        Focus = X.Length >= 200 && Bulk() is { Width: > 0, Height: > 0 } bulk
            && bulk.Width * bulk.Height < 0.3 * Extent.Width * Extent.Height
            ? bulk
            : Extent;
    }

    /// <summary>By site. The junctions between stops on roads are left to <see cref="At(int)"/>.</summary>
    public double[] X { get; }

    public double[] Y { get; }

    public bool IsGeographic { get; }

    /// <summary>Whether a tall plane is turned a quarter to the left to fit a wide page: x then points up, and y left.</summary>
    public bool IsTurned { get; }

    public Box Extent { get; }

    /// <summary>What to show first: the extent, unless a few far sites would shrink all the others into a corner.</summary>
    public Box Focus { get; }

    public static Projection? Of(Solvers.Instance instance) =>
        instance.Layout is null ? null : instance.Derive(typeof(Projection), () => new Projection(instance));

    /// <summary>Where any point of <see cref="Tracks"/> lies. On the globe that is on the same side of the cut as the sites.</summary>
    public (double X, double Y) At(int point) => point < X.Length ? (X[point], Y[point]) : At(Tracks.Position(instance, point));

    /// <summary>The same for a place in the coordinates of the instance's layout.</summary>
    public (double X, double Y) At((double X, double Y) place)
    {
        var (x, y) = place;
        double middle = Extent.Left + Extent.Width / 2;
        return IsGeographic ? (middle + Math.IEEERemainder(x - middle, World), -Mercator(y)) : IsTurned ? (-y, -x) : (x, -y);
    }

    /// <summary>
    /// What to show first of a cover. On roads that is the stops that joined one and the routes, which may leave their box; and of one
    /// part on its own, that part.
    /// </summary>
    public Box FocusOn(Solvers.Result result)
    {
        if (instance.Snapped is null && result.Extract is null)
            return Focus;
        var places =
            (result.Extract is null ? Enumerable.Range(0, X.Length).Where(stop => !instance.Snapped!.IsStranded(stop)) : result.Parts[0].Sites)
            .Concat(result.Parts.SelectMany(part => Lines.Of(part, result.Shape, instance)).SelectMany(line => line)).Select(At);
        return places.Select(place => new Box(place.X, place.Y, place.X, place.Y)).Aggregate(Box.Union);
    }

    /// <summary>The length of one unit of the sheet at this height: kilometres on the globe, else the input's own unit.</summary>
    public double UnitLength(double y) => IsGeographic ? 111.195 / Math.Cosh(double.DegreesToRadians(y)) : 1;

    private static double Mercator(double latitude) =>
        double.RadiansToDegrees(Math.Asinh(Math.Tan(double.DegreesToRadians(Math.Clamp(latitude, -85, 85)))));

    private static double[] Unwrapped(double[] longitudes)
    {
        double[] wrapped = Array.ConvertAll(longitudes, longitude => Math.IEEERemainder(longitude, World)), sorted = [.. wrapped];
        Array.Sort(sorted);
        // The date line is the cut that people expect, so another gap must be clearly wider.
        var (west, widest) = (sorted[0], sorted[0] + World - sorted[^1] + 20);
        for (int index = 1; index < sorted.Length; index++)
        {
            if (sorted[index] - sorted[index - 1] > widest)
                (west, widest) = (sorted[index], sorted[index] - sorted[index - 1]);
        }
        return Array.ConvertAll(wrapped, longitude => longitude < west ? longitude + World : longitude);
    }

    /// <summary>The middle four fifths of the values, and a third as far again on each side.</summary>
    private static (double Low, double High) Fences(double[] values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        double low = sorted[sorted.Length / 10], high = sorted[^(1 + sorted.Length / 10)];
        return (low - (high - low) / 3, high + (high - low) / 3);
    }

    /// <summary>The box round the sites inside the fences, if they are nine in ten.</summary>
    private Box? Bulk()
    {
        var ((left, right), (top, bottom)) = (Fences(X), Fences(Y));
        var fences = new Box(left, top, right, bottom);
        int[] inside = [.. Enumerable.Range(0, X.Length).Where(site => fences.Holds(X[site], Y[site]))];
        return inside.Length < 0.9 * X.Length
            ? null
            : new Box(
                inside.Min(site => X[site]), inside.Min(site => Y[site]), inside.Max(site => X[site]), inside.Max(site => Y[site]));
    }
}
