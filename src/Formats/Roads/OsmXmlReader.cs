using System.Globalization;
using System.Runtime.InteropServices;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>Reads the roads of OpenStreetMap's XML, as its API, Overpass, JOSM and Osmium write it.</summary>
internal sealed class OsmXmlReader(Input input, XmlCursor xml)
{
    private readonly OsmExtract extract = new(input);
    private readonly List<long> nodes = [];
    private readonly Tags tags = [];

    public static bool Recognises(string head) => XmlCursor.RootOf(head) == "osm";

    public static NetworkInstance Read(Input input)
    {
        input.Note("Format", "OpenStreetMap XML");
        using var xml = XmlCursor.Open(input);
        return new OsmXmlReader(input, xml).Read();
    }

    private NetworkInstance Read()
    {
        if (xml.Name != "osm")
            throw input.Error(xml.Line, $"The root element is {Cell.Quote(xml.Name)}, where OpenStreetMap has 'osm'.");
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            // JOSM keeps what its user has deleted until the change is uploaded.
            if (xml.Attribute("action") == "delete" || xml.Attribute("visible") == "false")
                continue;
            if (xml.Name == "node")
                extract.AddNode(Id("id"), Degrees("lon"), Degrees("lat"));
            else if (xml.Name == "way")
                ReadWay();
            else if (xml.Name == "remark")
                input.Warnings.Add($"The file may be incomplete, since it has the remark {Cell.Quote(xml.Content())}.");
        }
        xml.Finish();
        return extract.Build();
    }

    private void ReadWay()
    {
        long id = Id("id");
        nodes.Clear();
        tags.Clear();
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Name == "tag" && xml.Attribute("k") is { } key)
                tags.Add((key, xml.Attribute("v") ?? ""));
            if (xml.Name != "nd")
                continue;
            nodes.Add(Id("ref"));

            // Overpass's "out geom" gives the places here, and no nodes.
            if (xml.Attribute("lat") is not null)
                extract.AddNode(nodes[^1], Degrees("lon"), Degrees("lat"));
        }
        extract.AddWay(id, CollectionsMarshal.AsSpan(nodes), tags);
    }

    private long Id(string name) =>
        long.TryParse(xml.Attribute(name), CultureInfo.InvariantCulture, out long id) ? id : throw Lacks(name, "a whole number");

    private double Degrees(string name) =>
        double.TryParse(xml.Attribute(name), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Lacks(name, "a number");

    private Solvers.InputException Lacks(string name, string what) =>
        input.Error(xml.Line, $"The element '{xml.Name}' needs {what} as its '{name}'.");
}
