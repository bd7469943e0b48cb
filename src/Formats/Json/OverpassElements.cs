using System.Globalization;
using System.Text.Json;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Json;

/// <summary>
/// The elements of an answer of OpenStreetMap's Overpass API. Each is a site and its tags are its columns, except for one with
/// no tags that is only there as a corner or member of another.
/// </summary>
internal sealed class OverpassElements(Input input)
{
    private readonly FeatureSites sites = new(input, "Element");

    /// <summary>By id, in the order of the file. An id is a node's number, or begins <c>way/</c> or <c>relation/</c>.</summary>
    private readonly OrderedDictionary<string, Element> elements = [];
    private readonly HashSet<string> referred = [];
    private long repeatedBytes;

    public void ReadElement(ref JsonCursor json)
    {
        var element = new Element(json.Line);
        string type = "node", number = "";
        double x = double.NaN, y = double.NaN;
        while (json.NextProperty(out string key))
        {
            if (key == "type" && json.IsScalar)
                type = json.Text;
            else if (key == "id" && json.IsScalar)
                number = json.Text;
            else if (!(key == "lon" && json.TryNumber(out x)) && !(key == "lat" && json.TryNumber(out y)))
                ReadPart(ref json, key, element);
        }
        element.Position ??= double.IsNaN(x) && double.IsNaN(y) ? null : (x, y);
        // These describe the query, and have no place.
        if (type is "count" or "area")
            return;
        input.CheckObjects(element.Line, elements.Count, "element");
        // A recursion prints some elements again, without their tags.
        string id = IdOf(type, number.Length > 0 ? number : (elements.Count + 1).ToString(CultureInfo.InvariantCulture));
        if (!elements.TryAdd(id, element) && element.Tags is not null)
            elements[id] = element;
    }

    public Instance Build()
    {
        input.Note("Format", "Overpass JSON");
        foreach (var (id, element) in elements)
        {
            if (element.Tags is null && referred.Contains(id))
                continue;
            Place(id, element);
            foreach (var (name, value) in element.Tags ?? [])
                sites.Properties.Set(name, value);
            sites.EndFeature(element.Line, id);
        }
        return sites.Build(CoordinateSystem.Degrees, new FeatureIds([], "OpenStreetMap's"));
    }

    private static string IdOf(string? type, string? number) => type == "node" ? $"{number}" : $"{type}/{number}";

    private static (double X, double Y)? PositionOf(JsonFields fields, string prefix = "") =>
        fields.Number($"{prefix}lon") is { } x && fields.Number($"{prefix}lat") is { } y ? (x, y) : null;

    private static (double X, double Y)? MiddleOf(JsonFields box) =>
        PositionOf(box, "min") is var (west, south) && PositionOf(box, "max") is var (east, north) ? ((west + east) / 2, (south + north) / 2) : null;

    private void ReadPart(ref JsonCursor json, string key, Element element)
    {
        if (key == "tags" && json.Token == JsonTokenType.StartObject)
        {
            for (; json.NextProperty(out string name); json.Skip())
                (element.Tags ??= []).Add((name, json.IsScalar ? json.Text : ""));
        }
        else if (key == "center")
            element.Position = PositionOf(new JsonFields(ref json));
        else if (key == "bounds")
            element.Middle = MiddleOf(new JsonFields(ref json));
        else if (key is "nodes" or "members" or "geometry" && json.Token == JsonTokenType.StartArray)
        {
            while (json.NextItem())
            {
                var item = new JsonFields(ref json);
                if (key != "geometry")
                    referred.Add(element.AddMember(key == "nodes" ? $"{item[""]}" : IdOf(item["type"], item["ref"])));
                else if (PositionOf(item) is { } position)
                    (element.Outline ??= []).Add(position);
            }
        }
        else
            json.Skip();
    }

    private void Place(string id, Element element)
    {
        var geometry = sites.Geometry;
        bool isWay = id.StartsWith("way/", StringComparison.Ordinal);
        var outline = element.Position is not null ? [] : element.Outline ?? [.. Corners(element, throughWays: !isWay)];
        if (isWay && outline.Count > 0)
        {
            geometry.Begin(outline[0] == outline[^1] ? PieceKind.Ring : PieceKind.Line);
            outline.ForEach(corner => geometry.Add(corner.X, corner.Y));
        }
        else if ((element.Position ?? element.Middle) is var (x, y))
            geometry.AddPoint(x, y);
        else if (outline.Count > 0)
            geometry.AddPoint((outline.Min(at => at.X) + outline.Max(at => at.X)) / 2, (outline.Min(at => at.Y) + outline.Max(at => at.Y)) / 2);
        else
            geometry.Fault = "has no position; end the query with 'out center'";
    }

    /// <summary>The positions of an element's nodes, and for a relation those of its ways' nodes too.</summary>
    private IEnumerable<(double X, double Y)> Corners(Element element, bool throughWays)
    {
        foreach (string id in element.Members ?? [])
        {
            var member = elements.GetValueOrDefault(id);
            if (member?.Position is { } position)
                yield return position;
            else if (member is not null && throughWays)
            {
                // Any number of relations may share one long way.
                SizeLimits.CheckRepeated(input, repeatedBytes += sizeof(long) * (member.Members?.Count ?? 0));
                foreach (var corner in Corners(member, throughWays: false))
                    yield return corner;
            }
        }
    }

    private sealed class Element(int line)
    {
        public int Line => line;

        /// <summary>A node's own, or the centre that the query asked for.</summary>
        public (double X, double Y)? Position { get; set; }

        /// <summary>The middle of its bounding box, where the answer gives one.</summary>
        public (double X, double Y)? Middle { get; set; }

        public List<(double X, double Y)>? Outline { get; set; }

        public List<(string Name, string Value)>? Tags { get; set; }

        public List<string>? Members { get; private set; }

        public string AddMember(string id)
        {
            (Members ??= []).Add(id);
            return id;
        }
    }
}
