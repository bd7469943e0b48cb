using System.IO.Compression;
using System.Net;
using System.Xml;
using Coppice.Formats.Maps;
using Coppice.Solvers;
using NetTopologySuite.Geometries;

namespace Coppice.Formats.Writing;

/// <summary>KML 2.2: the depots, then a folder for each part with its line and its stops in its colour, then any skipped sites.</summary>
internal sealed class ResultKml(XmlWriter xml, Solved solved)
{
    private const string Grey = "#808080", White = "#ffffff";

    private readonly MapStops stops = new(solved);

    public static void Write(Stream stream, Solved solved)
    {
        using var xml = XmlWriting.Open(stream);
        new ResultKml(xml, solved).Write();
    }

    /// <summary>As KMZ.</summary>
    public static void WriteZipped(Stream stream, Solved solved)
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        using var content = zip.CreateEntry("doc.kml").Open();
        Write(content, solved);
    }

    private static string StyleOf(string colour) => $"c{colour[1..]}";

    private void Write()
    {
        var parts = Enumerable.Range(0, solved.Result.Count);
        xml.WriteStartElement("kml", "http://www.opengis.net/kml/2.2");
        Begin("Document", solved.Title, stops.Description);
        foreach (string colour in parts.Select(stops.Colour).Concat([White, Grey]).Distinct())
            WriteStyle(colour);
        foreach (var depot in stops.Depots)
            WriteStop(depot, White);
        foreach (int part in parts)
            WritePart(part);
        if (solved.Result.Skipped.Count > 0)
        {
            Begin("Folder", "Skipped", description: null);
            foreach (var skipped in stops.Skipped)
                WriteStop(skipped, Grey);
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        xml.WriteEndElement();
        xml.WriteWhitespace("\n");
    }

    /// <summary>Viewers show a description as HTML, so it is escaped for that as well as for XML.</summary>
    private void Begin(string element, string name, string? description)
    {
        xml.WriteStartElement(element);
        xml.WriteText("name", name);
        if (description is not null)
            xml.WriteText("description", WebUtility.HtmlEncode(description));
    }

    private void WriteStyle(string colour)
    {
        // KML writes opacity, blue, green, red.
        string reversed = $"ff{colour[5..7]}{colour[3..5]}{colour[1..3]}";
        xml.WriteStartElement("Style");
        xml.WriteAttributeString("id", StyleOf(colour));
        xml.WriteStartElement("IconStyle");
        xml.WriteText("color", reversed);
        xml.WriteEndElement();
        xml.WriteStartElement("LineStyle");
        xml.WriteText("color", reversed);
        xml.WriteText("width", "3");
        xml.WriteEndElement();
        if (solved.Result.Shape == Shape.District)
        {
            xml.WriteStartElement("PolyStyle");
            xml.WriteText("color", $"40{reversed[2..]}");
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
    }

    private void WritePart(int part)
    {
        Begin("Folder", stops.PartName(part), stops.PartLoads(part));
        if (solved.Result.Parts[part].EdgeLoads.Count == 0)
            WriteLines(stops.PartName(part), stops.PartLoads(part), solved.OwnLines(solved.Result.Parts[part]), stops.Colour(part));
        WriteLines($"{stops.PartName(part)}, passed", description: null, solved.PassedLines(solved.Result.Parts[part]), Grey);
        foreach (var polygon in solved.OutlineOf(solved.Result.Parts[part]))
            WriteOutline(part, polygon);
        foreach (var cable in Cable.Of(solved.Result, part))
            WriteCable(cable);
        foreach (var stop in stops.Of(part))
            WriteStop(stop, stops.Colour(part));
        xml.WriteEndElement();
    }

    private void WriteLines(string name, string? description, List<List<int>> lines, string colour)
    {
        if (lines.Count == 0)
            return;
        Begin("Placemark", name, description);
        xml.WriteText("styleUrl", $"#{StyleOf(colour)}");
        if (lines.Count > 1)
            xml.WriteStartElement("MultiGeometry");
        lines.ForEach(WriteLine);
        if (lines.Count > 1)
            xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void WriteOutline(int part, Polygon polygon)
    {
        Begin("Placemark", stops.PartName(part), stops.PartLoads(part));
        xml.WriteText("styleUrl", $"#{StyleOf(stops.Colour(part))}");
        xml.WriteStartElement("Polygon");
        foreach (var (index, ring) in Outlines.Rings(polygon).Index())
        {
            xml.WriteStartElement(index == 0 ? "outerBoundaryIs" : "innerBoundaryIs");
            xml.WriteStartElement("LinearRing");
            xml.WriteText("coordinates", string.Join(' ', ring.Select(corner => Coordinates((corner.X, corner.Y)))));
            xml.WriteEndElement();
            xml.WriteEndElement();
        }
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void WriteCable(Cable cable)
    {
        Begin("Placemark", $"{stops.Label(cable.Edge.From)} to {stops.Label(cable.Edge.To)}", description: null);
        xml.WriteText("styleUrl", $"#{StyleOf(stops.Colour(cable.Part))}");
        xml.WriteStartElement("ExtendedData");
        foreach (var (name, load) in cable.Loads)
            WriteData(name, Words.Number(load));
        xml.WriteEndElement();
        WriteLine([cable.Edge.From, cable.Edge.To]);
        xml.WriteEndElement();
    }

    private void WriteLine(List<int> line)
    {
        xml.WriteStartElement("LineString");
        xml.WriteText("tessellate", "1");
        xml.WriteText("coordinates", string.Join(' ', line.Select(stops.OnLine).Select(Coordinates)));
        xml.WriteEndElement();
    }

    private void WriteStop(Stop stop, string colour)
    {
        Begin("Placemark", stops.Label(stop.Site), stop.Reason);
        xml.WriteText("styleUrl", $"#{StyleOf(colour)}");
        xml.WriteStartElement("ExtendedData");
        WriteData("id", stops.Id(stop.Site));
        WriteData("role", stop.Role);
        WriteData("part", $"{stop.Part}");
        WriteData("order", $"{stop.Order}");
        foreach (var column in stops.Columns)
            WriteData(column.Name, column.Values[stop.Site]);
        xml.WriteEndElement();
        xml.WriteStartElement("Point");
        xml.WriteText("coordinates", Coordinates(stops.Position(stop.Site)));
        xml.WriteEndElement();
        xml.WriteEndElement();
    }

    private void WriteData(string name, string value)
    {
        if (value.Length == 0)
            return;
        xml.WriteStartElement("Data");
        xml.WriteAttributeString("name", XmlWriting.Writable(name));
        xml.WriteText("value", value);
        xml.WriteEndElement();
    }

    private static string Coordinates((double X, double Y) place) => $"{XmlWriting.Degrees(place.X)},{XmlWriting.Degrees(place.Y)}";
}
