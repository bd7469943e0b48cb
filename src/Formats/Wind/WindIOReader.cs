using System.Globalization;
using Coppice.Formats.Features;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Wind;

/// <summary>Reads the turbines and substations of a windIO wind farm, in the layouts of the schema's versions 1 and 2.</summary>
internal sealed class WindIOReader(Input input)
{
    /// <summary>What can be large, and places no turbine.</summary>
    private static readonly string[] Unwanted = ["site", "energy_resource", "turbines", "turbine_types", "attributes"];

    private readonly FeatureSites sites = new(input, "Position") { IfSwapped = "windIO's x is the longitude." };
    private readonly string? layer = input.TakeLayer();
    private readonly List<string> substations = [];
    private int turbines;
    private bool isGeographic;

    public static bool Recognises(string head)
    {
        foreach (var line in new HeadLines(head))
        {
            if (line.IndexOf(':') is > 0 and int colon && line[..colon].TrimStart(" -") is "layouts" or "wind_farm" or "electrical_substations")
                return true;
        }
        return false;
    }

    public static Instance Read(Input input) => new WindIOReader(input).Read(new YamlReader(input, Unwanted).Read());

    private Instance Read(YamlNode document)
    {
        input.Note("Format", "windIO wind farm");
        foreach (var farm in Each(document["wind_farm"] ?? document))
        {
            var layouts = farm["layouts"] ?? throw input.Error(farm.Line, "This YAML has no 'layouts', so it is no windIO wind farm.");
            ReadTurbines(ChooseLayout(Present(layouts)));
            foreach (var entry in farm["electrical_substations"] is { } listed ? Each(listed) : [])
                ReadPositions(Present(entry["electrical_substation"] ?? entry), "substation", _ => NameSubstation());
        }
        if (substations.Count > 0)
            input.Note("Depots", $"the substations {Words.List(substations)}, unless --depot names others");
        // The schema's coordinates are metres. Its examples call a local plane "Mercator", so only degrees are taken from a crs.
        var system = isGeographic ? CoordinateSystem.Degrees : CoordinateSystem.Plane with { Metres = 1 };
        var instance = sites.Build(system, new FeatureIds([], "the identifiers, else T1, T2 and S1"));
        // One that was skipped as a bad row is no depot.
        return substations.Intersect(instance.Ids).ToArray() is [_, ..] depots ? instance.Stating(new StatedProblem(depots)) : instance;
    }

    private YamlNode Present(YamlNode node) => node.Reference is not { } reference ? node : throw input.Error(
        node.Line, $"Coppice does not follow {Cell.Quote(reference)}; give the file that holds the layout, or write it out here.");

    /// <summary>The schema allows one thing or a list of them.</summary>
    private IEnumerable<YamlNode> Each(YamlNode node) => (Present(node).Items ?? (node.Text is null ? [node] : [])).Select(Present);

    /// <summary>Several layouts are alternatives, so one is read.</summary>
    private YamlNode ChooseLayout(YamlNode layouts)
    {
        List<(string Name, YamlNode Layout)> named = layouts is { Members: { } members } && layouts["coordinates"] is null
            ? [.. members.Select(member => (member.Key, member.Value))]
            : [.. Each(layouts).Select((layout, index) => ((index + 1).ToString(CultureInfo.InvariantCulture), layout))];
        if (named.Count == 0)
            throw input.Error(layouts.Line, "'layouts' is empty.");
        string listed = Words.List(named.Select(layout => Cell.Quote(layout.Name)));
        if (layer is not null)
            return Present(named.Find(layout => layout.Name == layer).Layout
                ?? throw input.Error($"There is no layout {Cell.Quote(layer)}; the farm has {listed}."));
        if (named.Count > 1)
            input.Warnings.Add($"The first of the layouts {listed} is read; --layer picks another.");
        return Present(named[0].Layout);
    }

    private void ReadTurbines(YamlNode layout)
    {
        var names = (layout["turbine_identifiers"] ?? layout["identifiers"])?.Items;
        int count = ReadPositions(layout, "turbine", index => names?.ElementAtOrDefault(index)?.Text ?? $"T{turbines + index + 1}");
        if (names is not null && names.Count != count)
            throw input.Error(layout.Line, $"The layout has {Words.Count(count, "turbine")}, but {Words.Count(names.Count, "identifier")}.");
        turbines += count;
    }

    private string NameSubstation()
    {
        substations.Add($"S{substations.Count + 1}");
        return substations[^1];
    }

    /// <returns>How many there were.</returns>
    private int ReadPositions(YamlNode owner, string kind, Func<int, string> idOf)
    {
        var coordinates = Present(owner["coordinates"] ?? throw input.Error(owner.Line, $"The {kind} has no 'coordinates'."));
        var (xs, ys) = (Axis("x"), Axis("y"));
        if (xs.Count != ys.Count)
            throw input.Error(coordinates.Line, $"The coordinates have {Words.Count(xs.Count, "value")} of x, but {ys.Count} of y.");
        isGeographic |= coordinates["crs"]?.Text is { } crs
            && (crs.Contains("longlat", StringComparison.Ordinal) || crs.EndsWith(":4326", StringComparison.Ordinal));
        for (int index = 0; index < xs.Count; index++)
        {
            sites.Geometry.AddPoint(Number(xs[index]), Number(ys[index]));
            sites.Properties.Set("kind", kind);
            sites.EndFeature(xs[index].Line, idOf(index));
        }
        return xs.Count;

        List<YamlNode> Axis(string name) => coordinates[name] is { } axis
            ? Present(axis).Items ?? [axis]
            : throw input.Error(coordinates.Line, $"The coordinates have no '{name}'.");

        static double Number(YamlNode node) =>
            double.TryParse(node.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
    }
}
