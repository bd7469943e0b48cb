using System.Globalization;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Formats.Roads;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Features;

/// <summary>
/// Makes sites of the features of any map format: one at each point, or one at a polygon's centre. For each feature, a reader
/// fills <see cref="Geometry"/> and <see cref="Properties"/>, and calls <see cref="EndFeature"/>. A file that has only lines, or that
/// is read as roads, is a network instead.
/// </summary>
internal sealed class FeatureSites
{
    private readonly Input input;
    private readonly string noun;
    private readonly GrowableArray<double> xs = new(), ys = new();

    /// <summary>By site: its feature.</summary>
    private readonly GrowableArray<int> owners = new();

    /// <summary>By feature.</summary>
    private readonly GrowableArray<int> lines = new();
    private readonly TextColumn.Builder ownIds = new();
    private readonly Tally polygons = new(), lineFeatures = new(), multiPoints = new();
    private RoadLines? roads;
    private long repeatedBytes;

    /// <param name="noun">What the format calls a feature, with a capital.</param>
    public FeatureSites(Input input, string noun = "Feature")
    {
        this.input = input;
        this.noun = noun;
        Properties = new SiteProperties(input);
        input.BadRows.OfferToSkip();
    }

    public Geometry Geometry { get; } = new();

    public SiteProperties Properties { get; }

    /// <summary>The number of features that have been ended.</summary>
    public int Count => lines.Count;

    /// <summary>What to advise where latitude and longitude would fit the other way round.</summary>
    public string IfSwapped { get; init; } = "The format puts longitude first.";

    /// <param name="id">The id that the format gives it, if any; by default its position from 1.</param>
    public void EndFeature(int line, string? id = null)
    {
        int feature = lines.Count;
        lines.Add(line);
        ownIds.Add(string.IsNullOrEmpty(id) ? (feature + 1).ToString(CultureInfo.InvariantCulture) : id);
        Properties.EndSite(line);
        if ((Geometry.Fault ?? AddSites(feature)) is { } fault)
            input.BadRows.Add(line, $"{noun} {feature + 1} {fault}.");
        Geometry.Clear();
    }

    /// <param name="stated">The coordinate system that the file or its format states, if any.</param>
    /// <param name="naming">Where the ids come from.</param>
    public Instance Build(CoordinateSystem? stated, FeatureIds naming)
    {
        if (roads is not null && (owners.Count == 0 || input.Options.IsRoads))
            return BuildNetwork(roads, stated);
        if (input.Options.IsRoads)
            throw input.Error("The file has no lines, and so no roads.");
        var system = Places.SystemOf(input, Believed(stated, xs.ToArray(), ys.ToArray()));
        int[] sites = system is { IsGeographic: true } ? OnGlobe() : [.. Enumerable.Range(0, owners.Count)];
        if (sites.Length == 0)
        {
            input.BadRows.Report(goodRows: 0);
            throw input.Error(lineFeatures.Count > 0 ? "The file has no point, and no line of two points or more." : "The file has no features.");
        }
        Warn(lineFeatures, "line", "left out, since sites are points or polygons");
        Warn(polygons, "polygon", "read as a site at the centre");
        Warn(multiPoints, noun.ToLowerInvariant(), "with several points, each read as a site with the same properties");

        int[] siteOwners = Array.ConvertAll(sites, site => owners[site]), features = [.. Runs(siteOwners)];
        bool isEveryFeature = features.Length == Count;
        var columns = isEveryFeature ? Properties.Build() : Properties.Build().PickRows(features);
        var ids = naming.Choose(input, columns, isEveryFeature ? ownIds.Build() : ownIds.Build().Pick(features), row => lines[features[row]]);
        if (sites.Length > features.Length)
        {
            int[] rows = Array.ConvertAll(siteOwners, owner => Array.BinarySearch(features, owner));
            columns = columns.PickRows(rows);
            ids = TextColumn.Of(NumberPoints(ids, rows));
            input.RequireDistinct(ids, site => lines[siteOwners[site]]);
        }
        return Assemble.Points(input, ids, xs.ToArray().Pick(sites), ys.ToArray().Pick(sites), system, columns);
    }

    /// <summary>A street's name is no id, so a line is known by its property <c>id</c>, or else as the format knows it.</summary>
    private NetworkInstance BuildNetwork(RoadLines network, CoordinateSystem? stated)
    {
        int[] features = network.Features;
        input.BadRows.Report(features.Length);
        var columns = Properties.Build();
        var ids = new FeatureIds(["id"], "the features' own, else positions from 1").Choose(input, columns, ownIds.Build(), row => lines[row]);
        return network.Build(Places.SystemOf(input, Believed(stated, network.X, network.Y)), ids.Pick(features), columns.PickRows(features));
    }

    private static IEnumerable<int> Runs(int[] sorted) => sorted.Where((value, index) => index == 0 || value != sorted[index - 1]);

    /// <summary>The points of a feature that has several are called <c>ID_1</c>, <c>ID_2</c> and so on.</summary>
    private static IEnumerable<string> NumberPoints(TextColumn ids, int[] rows)
    {
        for (int site = 0, first = 0; site < rows.Length; site++)
        {
            first = rows[site] == rows[first] ? first : site;
            bool isAlone = site == first && (site + 1 == rows.Length || rows[site + 1] != rows[site]);
            yield return isAlone ? ids[rows[site]] : string.Create(CultureInfo.InvariantCulture, $"{ids[rows[site]]}_{site - first + 1}");
        }
    }

    /// <returns>Why the feature has no place, if it has none.</returns>
    private string? AddSites(int feature)
    {
        int before = owners.Count;
        bool hasLine = false;
        for (int piece = 0; piece < Geometry.PieceCount; piece++)
        {
            var positions = Geometry.PositionsOf(piece);
            hasLine |= Geometry.KindOf(piece) == PieceKind.Line && !positions.IsEmpty;
            if (Geometry.KindOf(piece) == PieceKind.Line && positions.Length > 1 && (before == 0 || input.Options.IsRoads))
                AddLine(positions, feature);
            foreach (var position in Geometry.KindOf(piece) == PieceKind.Points ? positions : [])
                AddSite(position, feature);
        }
        if (owners.Count > before + 1)
            multiPoints.Add(lines[feature]);
        if (owners.Count > before)
            return null;
        if (Geometry.Centre() is { } centre)
        {
            AddSite(centre, feature);
            polygons.Add(lines[feature]);
        }
        else if (hasLine)
            lineFeatures.Add(lines[feature]);
        else
            return "has no geometry";
        return null;
    }

    private void AddLine(ReadOnlySpan<(double X, double Y)> positions, int feature)
    {
        // A feature's properties are repeated for each of its lines.
        if (roads?.LastFeature == feature)
            SizeLimits.CheckRepeated(input, repeatedBytes += Properties.LastSiteBytes + ownIds[feature].Length);
        (roads ??= new RoadLines(input)).Add(positions, feature);
    }

    private void AddSite((double X, double Y) position, int feature)
    {
        if (owners.Count == InstanceLimits.Sites)
            throw input.TooMany(lines[feature], InstanceLimits.Sites, "site");
        // A feature's properties are repeated for each of its points.
        if (owners.Count > 0 && owners[owners.Count - 1] == feature)
            SizeLimits.CheckRepeated(input, repeatedBytes += Properties.LastSiteBytes + ownIds[feature].Length);
        xs.Add(position.X);
        ys.Add(position.Y);
        owners.Add(feature);
    }

    /// <summary>
    /// The stated system, unless there is none or it is a projection, and the coordinates look like degrees. Geometries are far
    /// more often in degrees than columns called x and y are, and programs that convert them may leave the old name behind.
    /// </summary>
    private CoordinateSystem? Believed(CoordinateSystem? stated, double[] x, double[] y)
    {
        if (stated is { IsGeographic: true } or { IsPlainPlane: true } || input.Options.Coordinates is not null || input.Options.Units is not null
            || !Globe.Resembles(x, y))
            return stated;
        input.Warnings.Add(
            $"The file names {(stated is null ? "no coordinate system" : Words.OneLine(stated.Name))}, but its coordinates look like "
            + "longitude and latitude, and are read so; if they are not, give --coordinates.");
        return CoordinateSystem.Degrees;
    }

    /// <summary>The sites whose coordinates can be degrees. The others are bad rows.</summary>
    private int[] OnGlobe()
    {
        List<int> sites = new(owners.Count);
        for (int site = 0; site < owners.Count; site++)
        {
            if (Globe.Holds(xs[site], ys[site]))
                sites.Add(site);
            else
                input.BadRows.Add(lines[owners[site]], $"{noun} {owners[site] + 1}: {Globe.Fault(xs[site], ys[site], IfSwapped)}");
        }
        return [.. sites];
    }

    private void Warn(Tally tally, string kind, string fate)
    {
        if (tally.Count > 0)
            input.Warnings.Add($"{Words.Count(tally.Count, kind)} {fate}; the first is on {input.Place(tally.FirstLine)}.");
    }
}
