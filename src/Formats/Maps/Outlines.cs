using Coppice.Solvers;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Operation.Polygonize;
using Place = NetTopologySuite.Geometries.Coordinate;

namespace Coppice.Formats.Maps;

/// <summary>
/// The outlines of districts of points. Every place within the sites' convex hull, and a little beyond, goes to the district of its
/// nearest site. The borders are the Voronoi edges between districts. They are cut up into faces together, so no two outlines overlap.
/// </summary>
internal sealed class Outlines
{
    /// <summary>Corners are rounded to this many digits of the map's size; in degrees, to no more decimals than GeoJSON is written with.</summary>
    private const int Digits = 8, MostDecimalsOfDegrees = 9;

    /// <summary>Four points this many times the map's size away give every site a cell that is closed.</summary>
    private const double FarAway = 10;

    private static readonly GeometryFactory Factory = new();

    private readonly bool isGeographic;
    private readonly int[] owners;

    /// <summary>The sites as the input has them, but with longitudes that run on across the date line.</summary>
    private readonly Place[] sites;

    /// <summary>What a step along x is, against one along y.</summary>
    private readonly double aspect;

    private Outlines(Result result, Instance instance)
    {
        var (layout, map) = (instance.Layout!, Projection.Of(instance)!);
        isGeographic = layout.IsGeographic;
        owners = [.. result.Parts.SelectMany((part, index) => part.Sites.Select(_ => index))];
        sites = [.. result.Parts.SelectMany(part => part.Sites)
            .Select(site => new Place(isGeographic ? map.X[site] : layout.X[site], layout.Y[site]))];
        aspect = isGeographic ? Math.Max(0.05, Math.Cos(double.DegreesToRadians(sites.Average(site => site.Y)))) : 1;
    }

    /// <summary>
    /// For each part, its polygons: as a rule one, and none if all its sites stand where another part's do. Outer rings run
    /// anticlockwise, and a polygon is cut in two at the date line. Null unless the result is one of districts of points.
    /// </summary>
    public static Polygon[][]? Of(Result result, Instance instance) =>
        result is { Shape: Shape.District, HasCover: true } && instance is PointInstance or { Snapped: not null }
            ? new Outlines(result, instance).Draw(result.Count)
            : null;

    /// <summary>The outer ring, and then the holes. Each ends where it begins.</summary>
    public static IEnumerable<Place[]> Rings(Polygon polygon) => polygon.Holes.Prepend(polygon.Shell).Select(ring => ring.Coordinates);

    private Polygon[][] Draw(int count)
    {
        Place[] flat = Array.ConvertAll(sites, site => new Place((site.X - sites[0].X) * aspect, site.Y - sites[0].Y));
        double size = flat.Max(place => Math.Max(Math.Abs(place.X), Math.Abs(place.Y))) is > 0 and double reach ? reach : isGeographic ? 1e-3 : 1;
        Place[] all = [.. flat, .. from x in (int[])[-1, 1] from y in (int[])[-1, 1] select new Place(FarAway * size * x, FarAway * size * y)];
        var lattice = new Lattice(Array.ConvertAll(all, place => place.X), Array.ConvertAll(all, place => place.Y));
        var edges = new Delaunay(lattice, Enumerable.Range(0, all.Length)).Edges()
            .Where(each => Math.Max(each.Edge.From, each.Edge.To) < flat.Length).ToList();

        double[] gaps = [.. edges.Select(each => all[each.Edge.From].Distance(all[each.Edge.To])).DefaultIfEmpty(size).Order()];
        var frame = Factory.CreateMultiPointFromCoords(flat).ConvexHull()
            .Buffer(Math.Max(gaps[gaps.Length / 2] / 4, size / 500), quadrantSegments: 2);
        var borders = edges.Where(each => owners[each.Edge.From] != owners[each.Edge.To])
            .Select(each => (Place[])[Centre(all, each.Edge, each.Left), Centre(all, each.Edge, each.Right)]);
        Place[] rim = Array.ConvertAll(frame.Coordinates, Restored);
        foreach (var place in isGeographic ? rim : [])
            place.Y = Math.Clamp(place.Y, -90, 90);
        var lines = borders.Select(ends => Array.ConvertAll(ends, Restored)).Append(rim).Select(Factory.CreateLineString);

        int decimals = Digits - (int)Math.Ceiling(Math.Log10(size));
        var precision = new PrecisionModel(Math.Pow(10, isGeographic ? Math.Min(decimals, MostDecimalsOfDegrees) : decimals));
        var faces = new Polygonizer();
        faces.Add(UnaryUnionNG.Union((Geometry)Factory.CreateMultiLineString([.. lines]), precision));
        var byOwner = Owned(faces.GetPolygons().Cast<Polygon>());
        return [.. Enumerable.Range(0, count).Select(part => byOwner[part].SelectMany(CutAtDateLine).Select(Anticlockwise).ToArray())];
    }

    private Place Restored(Place flat) => new(flat.X / aspect + sites[0].X, flat.Y + sites[0].Y);

    private static Place Centre(Place[] all, Edge edge, int apex) => Triangle.Circumcentre(all[edge.From], all[edge.To], all[apex]);

    /// <summary>A face belongs to the part of any site inside it, where the first in each place counts. One with none lies beyond the rim.</summary>
    private ILookup<int, Polygon> Owned(IEnumerable<Polygon> faces)
    {
        var index = new STRtree<int>();
        foreach (int site in Enumerable.Range(0, sites.Length).DistinctBy(site => sites[site]))
            index.Insert(new Envelope(sites[site]), site);
        return faces.ToLookup(face =>
        {
            var area = new IndexedPointInAreaLocator(face);
            return index.Query(face.EnvelopeInternal).Where(site => area.Locate(sites[site]) == Location.Interior)
                .Select(site => owners[site]).FirstOrDefault(-1);
        });
    }

    private IEnumerable<Polygon> CutAtDateLine(Polygon polygon) => !isGeographic || polygon.EnvelopeInternal is { MinX: >= -180, MaxX: <= 180 }
        ? [polygon]
        : from turns in (int[])[-360, 0, 360]
          from piece in PolygonExtracter.GetPolygons(
              OverlayNGRobust.Overlay(polygon, Factory.ToGeometry(new Envelope(turns - 180, turns + 180, -90, 90)), OverlayNG.INTERSECTION))
          where !piece.IsEmpty
          select (Polygon)AffineTransformation.TranslationInstance(-turns, 0).Transform(piece);

    /// <summary>The normal form has its outer ring clockwise, and its holes the other way.</summary>
    private static Polygon Anticlockwise(Polygon polygon) => (Polygon)polygon.Normalized().Reverse();
}
