using System.Runtime.InteropServices;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Features;

/// <summary>What a run of positions is.</summary>
internal enum PieceKind
{
    /// <summary>Each position stands alone.</summary>
    Points,
    Line,

    /// <summary>A polygon's outline or hole, which need not repeat its first position.</summary>
    Ring,
}

/// <summary>The geometry of one feature, in whatever format it came. A reader fills the same one again and again.</summary>
internal sealed class Geometry
{
    private readonly List<(double X, double Y)> positions = [];
    private readonly List<(PieceKind Kind, int Start)> pieces = [];

    /// <summary>Why it cannot be used, as the end of a sentence that begins "Feature 3"; null if it can.</summary>
    public string? Fault { get; set; }

    public int PieceCount => pieces.Count;

    public PieceKind KindOf(int piece) => pieces[piece].Kind;

    public ReadOnlySpan<(double X, double Y)> PositionsOf(int piece) =>
        CollectionsMarshal.AsSpan(positions)[pieces[piece].Start..(piece + 1 < pieces.Count ? pieces[piece + 1].Start : positions.Count)];

    public void Clear()
    {
        positions.Clear();
        pieces.Clear();
        Fault = null;
    }

    /// <summary>Starts a piece, to which the positions that follow belong.</summary>
    public void Begin(PieceKind kind) => pieces.Add((kind, positions.Count));

    /// <summary>Gives the pieces from one on their kind, for a format that may name it after the positions.</summary>
    public void SetKind(int firstPiece, PieceKind kind)
    {
        for (int piece = firstPiece; piece < pieces.Count; piece++)
            pieces[piece] = (kind, pieces[piece].Start);
    }

    public void Add(double x, double y)
    {
        if (Cell.IsCoordinate(x) && Cell.IsCoordinate(y))
            positions.Add((x, y));
        else
            Fault ??= "needs a longitude and a latitude, both finite numbers";
    }

    public void AddPoint(double x, double y)
    {
        Begin(PieceKind.Points);
        Add(x, y);
    }

    /// <summary>The centroid of the largest ring; null if there is no ring.</summary>
    public (double X, double Y)? Centre()
    {
        (double X, double Y)? centre = null;
        double largest = -1;
        for (int piece = 0; piece < pieces.Count; piece++)
        {
            if (KindOf(piece) == PieceKind.Ring && PositionsOf(piece) is [_, ..] ring && Measure(ring) is var (area, centroid) && area > largest)
                (largest, centre) = (area, centroid);
        }
        return centre;
    }

    /// <summary>The shoelace formula, taken from the first position so that large coordinates keep their precision.</summary>
    private static (double Area, (double X, double Y) Centroid) Measure(ReadOnlySpan<(double X, double Y)> ring)
    {
        var origin = ring[0];
        double twiceArea = 0, unsigned = 0, sumX = 0, sumY = 0;
        for (int at = 1; at + 1 < ring.Length; at++)
        {
            var (ax, ay) = (ring[at].X - origin.X, ring[at].Y - origin.Y);
            var (bx, by) = (ring[at + 1].X - origin.X, ring[at + 1].Y - origin.Y);
            double cross = ax * by - bx * ay;
            twiceArea += cross;
            unsigned += Math.Abs(cross);
            sumX += (ax + bx) * cross;
            sumY += (ay + by) * cross;
        }
        // A ring that is flat, or that crosses itself so that its halves cancel, has no centroid.
        (double X, double Y) centroid = (origin.X + sumX / (3 * twiceArea), origin.Y + sumY / (3 * twiceArea));
        bool hasCentroid = Math.Abs(twiceArea) > 1e-3 * unsigned && Cell.IsCoordinate(centroid.X) && Cell.IsCoordinate(centroid.Y);
        return (Math.Abs(twiceArea) / 2, hasCentroid ? centroid : origin);
    }
}
