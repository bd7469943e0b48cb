using System.Globalization;
using System.Text.RegularExpressions;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Gis;

/// <summary>Reads the placemarks of KML. A site's columns are its name, description, folder and extended data.</summary>
internal sealed partial class KmlReader(Input input, XmlCursor xml)
{
    /// <summary>Each placemark gets a copy of its folder's name.</summary>
    private const int LongestFolderName = 200;

    private readonly FeatureSites sites = new(input, "Placemark") { IfSwapped = "KML puts longitude first." };
    private readonly string? layer = input.TakeLayer();
    private readonly HashSet<string> folders = [];
    private readonly Tally links = new();

    public static bool Recognises(string head) => XmlCursor.RootOf(head) is "kml" or "Document" or "Folder";

    public static Instance Read(Input input)
    {
        using var xml = XmlCursor.Open(input);
        return new KmlReader(input, xml).Read();
    }

    /// <summary>The format forbids spaces inside a position, but hand-written files have them.</summary>
    [GeneratedRegex(@"(?<!\s)\s*,\s*")]
    private static partial Regex LooseComma();

    private static double Number(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;

    private Instance Read()
    {
        input.Note("Format", "KML");
        ReadContainer(folder: null, isWanted: layer is null);
        xml.Finish();
        string listed = Words.List(folders.Select(Cell.Quote));
        if (folders.Count > 1)
            input.Note("Folders", layer is null ? $"{listed}; --layer picks one" : Cell.Quote(layer));
        if (sites.Count == 0 && layer is not null)
            throw input.Error($"No folder {Cell.Quote(layer)} has placemarks; the file has {(folders.Count > 0 ? listed : "no folders")}.");
        if (sites.Count == 0 && links.Count > 0)
            throw input.Error(links.FirstLine, "The file only links to a map, and Coppice follows no link; export the map's data itself.");
        if (links.Count > 0)
            input.Warnings.Add($"{Words.Count(links.Count, "NetworkLink")} not followed; the first is on {input.Place(links.FirstLine)}.");
        return sites.Build(CoordinateSystem.Degrees, FeatureIds.Usual);
    }

    private void ReadContainer(string? folder, bool isWanted)
    {
        bool isFolder = xml.Name == "Folder";
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Name is "Folder" or "Document")
                ReadContainer(folder, isWanted);
            else if (xml.Name == "Placemark" && isWanted)
                ReadPlacemark(folder);
            else if (xml.Name == "NetworkLink")
                links.Add(xml.Line);
            else if (xml.Name == "name" && xml.Content() is var name)
            {
                isWanted |= name.Equals(layer, StringComparison.OrdinalIgnoreCase);
                if (isFolder)
                    folders.Add(folder = name[..Math.Min(name.Length, LongestFolderName)]);
            }
        }
    }

    private void ReadPlacemark(string? folder)
    {
        int line = xml.Line;
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Name is "name" or "description" or "address" or "phoneNumber")
                sites.Properties.Set(xml.Name, xml.Content());
            else if (xml.Name == "ExtendedData")
                ReadData();
            else
                ReadGeometry();
        }
        if (folder is not null)
            sites.Properties.Set("folder", folder);
        sites.EndFeature(line);
    }

    private void ReadData()
    {
        string? name = null;
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            if (xml.Name is "Data" or "SimpleData")
                name = xml.Attribute("name");
            if (xml.Name is "value" or "SimpleData" && !string.IsNullOrEmpty(name))
                sites.Properties.Set(name, xml.Content());
        }
    }

    /// <summary>Does nothing on an element that is no geometry.</summary>
    private void ReadGeometry()
    {
        string type = xml.Name;
        if (type is not ("MultiGeometry" or "MultiTrack" or "Point" or "LineString" or "Track" or "Polygon" or "LinearRing"))
            return;
        for (int scope = xml.Scope; type is "MultiGeometry" or "MultiTrack" && xml.NextChild(scope);)
            ReadGeometry();
        var kind = type == "Point" ? PieceKind.Points : type is "LineString" or "Track" ? PieceKind.Line : PieceKind.Ring;
        for (int scope = xml.Scope; type is not ("MultiGeometry" or "MultiTrack") && xml.NextInside(scope);)
        {
            if (xml.Name == "coordinates")
                ReadPositions(LooseComma().Replace(xml.Content(), ","), kind);
            else if (xml.Name == "coord")
                ReadPositions(xml.Content().Replace(' ', ','), kind);
        }
    }

    private void ReadPositions(ReadOnlySpan<char> text, PieceKind kind)
    {
        sites.Geometry.Begin(kind);
        Span<Range> axes = stackalloc Range[4];
        foreach (var range in text.SplitAny(" \t\r\n"))
        {
            var position = text[range];
            int count = position.Split(axes, ',', StringSplitOptions.RemoveEmptyEntries);
            // Four numbers are two with decimal commas.
            if (count is 2 or 3)
                sites.Geometry.Add(Number(position[axes[0]]), Number(position[axes[1]]));
            else if (!position.IsEmpty)
                sites.Geometry.Fault ??= $"has {Cell.Quote(position.ToString())} where longitude,latitude should stand";
        }
    }
}
