using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>Reads GraphML. Declared types are not trusted, since OSMnx stores every number as a string.</summary>
internal sealed class GraphMLReader(Input input, XmlCursor xml)
{
    private const int MostKeys = 1000;

    private readonly Dictionary<string, string> keys = [];
    private readonly Dictionary<string, string> nodeDefaults = [], edgeDefaults = [], graphData = [];
    private readonly OrderedDictionary<string, string> data = [];
    private readonly OrderedDictionary<string, (EdgeField Field, GrowableArray<double> Values)> fields = [];
    private readonly SiteIds sites = new(input);
    private readonly SiteProperties properties = new(input), edgeProperties = new(input);
    private readonly ArcList arcs = new(input);
    private readonly EdgeShapes shapes = new(input);
    private readonly IReadOnlyList<string>? wanted = input.Use(o => o with { WeightColumns = null }).WeightColumns;

    /// <summary>By site: its place among the nodes, or until it is declared, minus the line of the edge that named it.</summary>
    private readonly GrowableArray<int> declared = new();
    private int firstEdgeLine;
    private bool directed, hasGraph, hasOneWay, hasTwoWay;

    private int Line => xml.Line;

    public static bool Recognises(string head) => head.StartsWith('<');

    public static Instance Read(Input input)
    {
        using var xml = XmlCursor.Open(input);
        return new GraphMLReader(input, xml).Read();
    }

    private NetworkInstance Read()
    {
        if (xml.Name != "graphml")
            throw input.Error(Line, $"This XML is {Cell.Quote(xml.Name)}, not GraphML, KML, GPX or OpenStreetMap.");
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            switch (xml.Name)
            {
                case "key": ReadKey(); break;
                case "node": ReadNode(); break;
                case "edge": ReadEdge(); break;
                case "data": graphData[KeyName()] = xml.Content(); break;
                case "graph" when !hasGraph: (hasGraph, directed) = (true, xml.Attribute("edgedefault") == "directed"); break;
                case "graph" or "hyperedge": throw NotOneGraph();
                default: break;
            }
        }
        xml.Finish();
        return Network();
    }

    private InputException NotOneGraph() =>
        input.Error(Line, "Coppice reads one plain graph, with no second or nested graph and no hyperedge.");

    private string Attribute(string name) =>
        xml.Attribute(name) is { Length: > 0 } value ? value : throw input.Error(Line, $"The {xml.Name} has no '{name}'.");

    private string KeyName() => keys.GetValueOrDefault(Attribute("key"))
        ?? throw input.Error(Line, $"The key {Cell.Quote(Attribute("key"))} is not declared.");

    private void ReadKey()
    {
        string id = Attribute("id"), name = keys[id] = xml.Attribute("attr.name") ?? id, scope = xml.Attribute("for") ?? "all";
        if (keys.Count > MostKeys)
            throw input.TooMany(Line, MostKeys, "key");
        ReadChildren("default", () => name);
        if (data.TryGetValue(name, out string? value) && scope is "node" or "all")
            nodeDefaults[name] = value;
        if (value is not null && scope is "edge" or "all")
            edgeDefaults[name] = value;
    }

    /// <summary>Fills <see cref="data"/> from the current element's children of one kind.</summary>
    private void ReadChildren(string kind, Func<string> name)
    {
        data.Clear();
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            if (xml.Name is "graph" or "node" or "edge")
                throw NotOneGraph();
            if (xml.Name == kind)
                data[name()] = xml.Content();
        }
    }

    private void ReadData(Dictionary<string, string> defaults)
    {
        ReadChildren("data", KeyName);
        foreach (var (name, value) in defaults)
            data.TryAdd(name, value);
    }

    private int Site(string attribute)
    {
        int site = sites.NumberOf(Encoding.UTF8.GetBytes(Attribute(attribute)), Line);
        if (site == declared.Count)
            declared.Add(-Line);
        return site;
    }

    private void ReadNode()
    {
        int site = Site("id");
        declared[site] = declared[site] < 0
            ? properties.Count
            : throw input.Error(Line, $"The id {Cell.Quote(Attribute("id"))} is repeated.");
        ReadData(nodeDefaults);
        foreach (var (name, value) in data)
            properties.Set(name, value);
        properties.EndSite(Line);
    }

    private void ReadEdge()
    {
        int line = Line;
        firstEdgeLine = arcs.Count == 0 ? line : firstEdgeLine;
        arcs.Add(Site("source"), Site("target"), line);
        bool isOneWay = xml.Attribute("directed") is { } own ? own is "true" or "1" : directed;
        hasOneWay |= isOneWay;
        hasTwoWay |= !isOneWay;
        ReadData(edgeDefaults);
        foreach (var (name, value) in data.Where(entry => entry.Key != "geometry"))
            edgeProperties.Set(name, value);
        edgeProperties.EndSite(line);
        shapes.Add(Encoding.UTF8.GetBytes(data.GetValueOrDefault("geometry", "")));

        foreach (string name in data.Keys)
        {
            if (fields.ContainsKey(name) || !(wanted?.Contains(name, StringComparer.OrdinalIgnoreCase) ?? !ColumnNames.IsLabel(name)))
                continue;
            var field = new EdgeField(input, name, required: wanted is not null);
            fields[name] = (field, new());
            while (field.Count < arcs.Count - 1)
                field.See([], false, 0, firstEdgeLine);
        }
        foreach (var (name, (field, values)) in fields)
        {
            byte[] text = Encoding.UTF8.GetBytes(data.GetValueOrDefault(name, ""));
            field.See(text, Cell.TryNumber(text, out double value), value, line);
            if (field.IsWeight)
                values.Add(value);
        }
    }

    private NetworkInstance Network()
    {
        if (arcs.Count == 0)
            throw input.Error("The graph has no edges.");
        var ids = sites.Build();
        int[] rows = declared.ToArray();
        if (Array.FindIndex(rows, row => row < 0) is >= 0 and int stranger)
            throw input.Error(
                -rows[stranger], $"The edge names the node {Cell.Quote(ids[stranger])}, which the file does not declare.");
        if (wanted?.Except(fields.Keys, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } missing)
            throw EdgeField.Missing(input, missing, keys.Values.Distinct());

        bool osmnx = graphData.GetValueOrDefault("created_with", "").StartsWith("OSMnx", StringComparison.Ordinal)
            || keys.ContainsValue(Osmnx.WayId);
        input.Note("Format", osmnx ? "GraphML from OSMnx" : "GraphML");
        var weights = MainWeight.PutFirst(input, EdgeField.Weights(input, [.. fields.Values.Select(entry => entry.Field)], strict: false));
        var columns = properties.Build();
        if (!rows.SequenceEqual(Enumerable.Range(0, rows.Length)))
            columns = columns.PickRows(rows);
        if (hasOneWay && hasTwoWay)
            input.Warnings.Add("The graph has both directed and undirected edges; with --directed, all go from source to target only.");
        bool degrees = graphData.TryGetValue("crs", out string? crs) ? crs.Contains("4326", StringComparison.Ordinal) : osmnx;
        return shapes.Attach(Assemble.Network(
            input, ids, [.. weights.Select(weight => Osmnx.Weight(weight.Name, osmnx))],
            arcs.With(weights.Select(weight => fields[weight.Name].Values)) with
            {
                AreTwoWay = !hasOneWay,
                AreFromOpenStreetMap = osmnx,
                Columns = [.. edgeProperties.Build().ExceptBy(weights.Select(weight => weight.Name), column => column.Name)],
            },
            directed, SiteProperties.LayoutOf(columns, degrees), columns));
    }
}
