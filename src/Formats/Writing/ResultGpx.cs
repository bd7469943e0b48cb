using System.Xml;
using Coppice.Formats.Maps;
using Coppice.Solvers;

namespace Coppice.Formats.Writing;

/// <summary>
/// GPX 1.1: a waypoint for each site, then a route for each path or tour. A tree has no order, so it is a track of several segments.
/// Where edges follow roads each route is a track as well, since many devices take only a few hundred points in a route.
/// </summary>
internal sealed class ResultGpx(XmlWriter xml, Solved solved)
{
    private readonly MapStops stops = new(solved);

    public static void Write(Stream stream, Solved solved)
    {
        using var xml = XmlWriting.Open(stream);
        new ResultGpx(xml, solved).Write();
    }

    private void Write()
    {
        xml.WriteStartElement("gpx", "http://www.topografix.com/GPX/1/1");
        xml.WriteAttributeString("version", "1.1");
        xml.WriteAttributeString("creator", "Coppice");
        xml.WriteStartElement("metadata");
        xml.WriteText("name", solved.Title);
        xml.WriteText("desc", stops.Description);
        if (Tracks.CreditOf(solved.Instance) is not null)
        {
            xml.WriteStartElement("copyright");
            xml.WriteAttributeString("author", "OpenStreetMap contributors");
            xml.WriteText("license", Tracks.OsmCopyright);
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        var parts = Enumerable.Range(0, solved.Result.Count);
        foreach (var stop in stops.Depots.Concat(parts.SelectMany(stops.Of)).Concat(stops.Skipped))
            WriteWaypoint(stop);
        bool areRoutes = solved.Result.Shape is Shape.Path or Shape.Tour;
        foreach (int part in areRoutes ? parts : [])
            WritePart(part, asRoute: true);
        foreach (int part in !areRoutes || Tracks.HasBends(solved.Instance) ? parts : [])
            WritePart(part, asRoute: false);
        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    private void WriteWaypoint(Stop stop)
    {
        BeginPoint("wpt", stops.Position(stop.Site));
        WriteName(stop.Site, stop.Reason);
        xml.WriteText("type", stop.Part is { } part ? stops.PartName(stops.IndexOf(part)) : stop.Role);
        xml.WriteEndElement();
    }

    private void WritePart(int index, bool asRoute)
    {
        var (part, shape) = (solved.Result.Parts[index], solved.Result.Shape);
        xml.WriteStartElement(asRoute ? "rte" : "trk");
        xml.WriteText("name", stops.PartName(index));
        xml.WriteText("desc", stops.PartLoads(index));
        xml.WriteText("number", $"{solved.NumberOf(index)}");
        if (asRoute && solved.Streets is { } streets)
            WriteStreets(part, streets.Serves(part));
        else if (asRoute)
            WriteRoute(part, solved.DepotOf(part), closed: shape == Shape.Tour);
        else
            stops.LinesOf(part).ForEach(WriteSegment);
        xml.WriteEndElement();
    }

    /// <summary>Stops have names. The junctions and bends that are only passed shape the route, and have none.</summary>
    private void WriteRoute(Part part, int depot, bool closed)
    {
        if (depot >= 0)
            WritePoint("rtept", depot, named: true);
        foreach (var leg in Legs.OfWalk(part, depot, closed && !part.Edges.IsEmpty))
        {
            List<int> line = [];
            foreach (var (index, edge) in leg.Edges.Index())
                Tracks.Extend(line, solved.Instance, edge, leg.EdgeIds.ElementAtOrDefault(index));
            foreach (int passed in line.SkipLast(1))
                WritePoint("rtept", passed, named: false);
            WritePoint("rtept", leg.Site, named: true);
        }
    }

    /// <summary>The point at which each street begins says whether it is served or passed, and names it if it is served.</summary>
    private void WriteStreets(Part part, bool[] serves)
    {
        for (int edge = 0, served = 0; edge < serves.Length; edge++)
        {
            BeginPoint("rtept", stops.OnLine(part.Edges[edge].From));
            if (serves[edge])
                WriteName(part.Sites[served++], comment: null);
            xml.WriteText("type", ServedStreets.Role(serves[edge]));
            xml.WriteEndElement();
            List<int> line = [];
            Tracks.Extend(line, solved.Instance, part.Edges[edge], part.EdgeIds[edge]);
            foreach (int point in line.SkipLast(edge + 1 < serves.Length ? 1 : 0))
                WritePoint("rtept", point, named: false);
        }
    }

    private void WriteSegment(List<int> line)
    {
        xml.WriteStartElement("trkseg");
        line.ForEach(site => WritePoint("trkpt", site, named: false));
        xml.WriteEndElement();
    }

    private void WritePoint(string element, int site, bool named)
    {
        BeginPoint(element, stops.OnLine(site));
        if (named)
            WriteName(site, comment: null);
        xml.WriteEndElement();
    }

    private void BeginPoint(string element, (double X, double Y) place)
    {
        var (x, y) = place;
        xml.WriteStartElement(element);
        xml.WriteAttributeString("lat", XmlWriting.Degrees(y));
        // The schema has -180 but not 180.
        xml.WriteAttributeString("lon", XmlWriting.Degrees(Math.Round(x, 9) == 180 ? -180 : x));
    }

    /// <summary>In the order that the schema demands.</summary>
    private void WriteName(int site, string? comment)
    {
        string label = stops.Label(site);
        xml.WriteText("name", label);
        if (comment is not null)
            xml.WriteText("cmt", comment);
        if (stops.Name(site) is { } name && name != label)
            xml.WriteText("desc", name);
    }
}
