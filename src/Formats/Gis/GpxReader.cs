using System.Globalization;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Gis;

/// <summary>Reads the waypoints of GPX, or if it has none, the points of its routes. A track is a line, and has no sites.</summary>
internal sealed class GpxReader(Input input, XmlCursor xml)
{
    private readonly FeatureSites sites = new(input, "Point") { IfSwapped = "Swap the attributes lat and lon." };
    private readonly HashSet<(double, double)> waypoints = [];
    private readonly HashSet<(double, double, string?)> routePoints = [];
    private readonly List<(string Name, string Value)> properties = [];
    private readonly Tally tracks = new(), unreadRoutePoints = new();

    public static bool Recognises(string head) => XmlCursor.RootOf(head) == "gpx";

    public static Instance Read(Input input)
    {
        using var xml = XmlCursor.Open(input);
        return new GpxReader(input, xml).Read();
    }

    private Instance Read()
    {
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            if (xml.Name is "wpt" or "rtept")
                ReadPoint(isWaypoint: xml.Name == "wpt");
            else if (xml.Name == "trk")
                tracks.Add(xml.Line);
        }
        xml.Finish();
        input.Note("Format", waypoints.Count > 0 ? "GPX waypoints" : "GPX route points");
        if (sites.Count == 0)
            throw input.Error(
                tracks.Count > 0 ? "The file has only tracks; sites must be waypoints or the points of a route." : "The file has no waypoints.");
        if (tracks.Count > 0)
            input.Warnings.Add($"{Words.Count(tracks.Count, "track")} left out; the first is on {input.Place(tracks.FirstLine)}.");
        if (unreadRoutePoints.Count > 0)
            input.Warnings.Add(
                $"Only the waypoints are sites: {Words.Count(unreadRoutePoints.Count, "route point")} elsewhere left out, "
                + $"first on {input.Place(unreadRoutePoints.FirstLine)}.");
        return sites.Build(CoordinateSystem.Degrees, FeatureIds.Usual);
    }

    private void ReadPoint(bool isWaypoint)
    {
        int line = xml.Line;
        double x = Number("lon"), y = Number("lat");
        properties.Clear();
        ReadProperties();
        if (isWaypoint)
            waypoints.Add((x, y));
        else if (waypoints.Count > 0)
        {
            if (!waypoints.Contains((x, y)))
                unreadRoutePoints.Add(line);
            return;
        }
        // Routes meet, and return to where they began.
        else if (!routePoints.Add((x, y, properties.Find(property => property.Name == "name").Value)))
            return;
        sites.Geometry.AddPoint(x, y);
        foreach (var (name, value) in properties)
            sites.Properties.Set(name, value);
        sites.EndFeature(line);
    }

    /// <summary>GDAL keeps a table's other columns under <c>extensions</c>.</summary>
    private void ReadProperties()
    {
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Name == "extensions")
                ReadProperties();
            else if (!xml.Name.EndsWith("Extension", StringComparison.Ordinal))
                properties.Add((xml.Name, xml.Content()));
        }
    }

    private double Number(string attribute) =>
        double.TryParse(xml.Attribute(attribute), NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}
