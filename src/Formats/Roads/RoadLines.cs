using System.Globalization;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>Gathers the lines of a map file and makes a network of them. Lines meet where they share a point.</summary>
internal sealed class RoadLines(Input input)
{
    /// <summary>The columns that may hold OpenStreetMap's class of road. The second is Geofabrik's.</summary>
    private static readonly string[] ClassColumns = ["highway", "fclass"];

    private readonly GrowableArray<double> xs = new(), ys = new();
    private readonly GrowableArray<int> ends = new(), features = new();

    public int Count => ends.Count;

    /// <summary>By line: the feature that it belongs to.</summary>
    public int[] Features => features.ToArray();

    public int LastFeature => features[Count - 1];

    public double[] X => xs.ToArray();

    public double[] Y => ys.ToArray();

    public void Add(ReadOnlySpan<(double X, double Y)> line, int feature)
    {
        if (xs.Count + line.Length > RoadNetwork.MostPoints)
            throw RoadNetwork.TooLarge(input);
        foreach (var (x, y) in line)
        {
            xs.Add(x);
            ys.Add(y);
        }
        ends.Add(xs.Count);
        features.Add(feature);
    }

    /// <param name="ids">By line, as are the columns.</param>
    public NetworkInstance Build(CoordinateSystem? system, TextColumn ids, SiteColumn[] columns)
    {
        double[] x = X, y = Y;
        int[] nodes = NumberPoints(x, y);
        var (isGeographic, unit) = Places.Convert(input, TextColumn.Numbered(x.Length), x, y, system ?? CoordinateSystem.Plane);
        if (unit == Unit.None && input.Use(o => o with { Units = null }).Units?.Values.FirstOrDefault() is { } given)
        {
            double metres = new Quantity(1, given).In(Unit.Metres) ?? throw input.Error("--unit must be a unit of distance for a file of lines.");
            (x, y, unit) = (Array.ConvertAll(x, value => value * metres), Array.ConvertAll(y, value => value * metres), Unit.Metres);
        }
        var map = new RoadMap(new Layout(x, y, isGeographic), [0, .. ends.ToArray()], nodes, Passages(columns), ids, columns)
        {
            HasScale = unit != Unit.None,
        };
        return RoadNetwork.Read(input, map);
    }

    private static int[] NumberPoints(double[] x, double[] y)
    {
        Dictionary<(double, double), int> numbers = [];
        int[] nodes = new int[x.Length];
        for (int point = 0; point < nodes.Length; point++)
            nodes[point] = numbers.TryAdd((x[point], y[point]), numbers.Count) ? numbers.Count - 1 : numbers[(x[point], y[point])];
        return nodes;
    }

    /// <summary>
    /// OpenStreetMap's words for what shapefiles, Geofabrik and OSMnx write under <c>oneway</c>; null for a word that is not known.
    /// </summary>
    private static string? OneWay(string cell) => cell switch
    {
        "yes" or "true" or "1" or "y" or "f" or "ft" => "yes",
        "-1" or "reverse" or "t" or "tf" => "-1",
        "no" or "false" or "0" or "n" or "b" or "both" or "alternating" => "no",
        "reversible" => cell,
        _ => null,
    };

    /// <summary>The columns are read as OpenStreetMap's tags. Where none gives a class of road, every line is a road.</summary>
    private Passage[][] Passages(SiteColumn[] columns)
    {
        string[] keys = Array.ConvertAll(columns, column => column.Name.ToLowerInvariant());
        string? classKey =
            Array.Find(ClassColumns, key => Array.IndexOf(keys, key) is >= 0 and int at && columns[at].Values.Any(TravelProfile.Knows));
        var passages = Array.ConvertAll(TravelProfile.All, _ => new Passage[Count]);
        Tags tags = [];
        for (int line = 0; line < Count; line++)
        {
            tags.Clear();
            for (int column = 0; column < keys.Length; column++)
            {
                if (columns[column].Values[line].ToLowerInvariant() is not [_, ..] cell)
                    continue;
                tags.Add((keys[column], keys[column] != "oneway" ? cell : OneWay(cell) ?? throw input.Error(string.Create(
                    CultureInfo.InvariantCulture,
                        $"Feature {features[line] + 1} has {Cell.Quote(cell)} as its 'oneway', which must be yes, no or -1."))));
            }

            // Geofabrik writes a track's grade into its class.
            string highway = classKey is null ? TravelProfile.UnknownClass : (tags[classKey] ?? "").Split("_grade")[0];
            foreach (var profile in TravelProfile.All)
                passages[(int)profile.Mode][line] = profile.Of(highway, tags);
        }
        return passages;
    }
}
