namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>Fields that stay folded away until they are wanted.</summary>
internal sealed record Section(string Id, string Title, params string[] Fields);

/// <summary>A job as users know it, with the options that apply to it. Fields are named as <see cref="QuestionFields"/> has them.</summary>
internal sealed record JobKind(string Key, string Name, string Hint)
{
    private const string Places = "CSV, Excel, GeoJSON, KML, GPX, a zipped shapefile and more";

    /// <summary>It has every option.</summary>
    public static JobKind Any { get; } = new("any", "Something else", "With every option")
    {
        Files = "Points, a matrix or a network: CSV, Excel, GeoJSON, KML, GPX, a zipped shapefile, GeoPackage, JSON and more",
        Shapes = ["tree", "path", "tour", "district"],
        Sections =
        [
            new("more-question", "Depot, service and speed", "depot", "perDepot", "service", "speed", "duration", "weight"),
            new("more-travel", "Objective, one-way travel and sites out of reach", "minimise", "directed", "skipUnreachable"),
            new("more-cover", "Streets, chosen nodes and crossings", "cover", "required", "noCrossing"),
        ],
        Example = new("a wind farm", "wind-farm.csv", """{"bounds":{"distance":"12km"}}"""),
    };

    public static IReadOnlyList<JobKind> All { get; } =
    [
        new("rounds", "Rounds", "Visits that fit a shift")
        {
            Files = $"The places to visit: {Places}; or a matrix",
            Shapes = ["tour", "path"],
            HasCapacity = false,
            Leading = ["depot", "service", "speed", "duration"],
            Sections = [new("more-question", "More options", "perDepot", "weight", "required", "directed", "skipUnreachable")],
            Example = new("60 calls on a town's roads", "town-stops.csv",
                """{"shape":"tour","bounds":{"duration":"1h"},"service":{"duration":"2min"},"depot":"yard"}""") { Roads = "town.osm" },
        },
        new("deliveries", "Deliveries", "Loads that fit a van")
        {
            Files = $"The depots and customers, with a column of demands: {Places}; or VRPLIB",
            Shapes = ["tour", "path"],
            Goals = ["total", "bounds", "parts", "fleet"],
            Leading = ["depot", "perDepot"],
            Sections = [new("more-question", "More options", "service", "speed", "duration", "weight", "directed", "skipUnreachable")],
            Example = new("31 customers and two depots", "deliveries.csv",
                """{"shape":"tour","capacities":{"demand":40},"minimise":"total","depots":["north","south"]}"""),
        },
        new("streets", "Every street", "Gritting or leafleting")
        {
            Files = "The streets: OpenStreetMap (.osm.pbf, .osm), lines in any map format, or a table of edges",
            Shapes = ["tour", "path", "district"],
            Presets = [new("cover", "edges")],
            TakesRoads = false,
            Leading = ["depot", "required"],
            Sections = [new("more-question", "More options", "perDepot", "service", "speed", "duration", "weight", "directed", "skipUnreachable")],
            Example = new("a town's side streets for three crews", "town.osm",
                """{"shape":"tour","parts":3,"cover":"edges","required":"highway=residential"}"""),
        },
        new("districts", "Districts", "Even areas in one piece")
        {
            Files = $"The sites, with a column of their loads: {Places}; or a network",
            Shapes = ["district"],
            Goals = ["parts", "bounds"],
            TakesRoads = false,
            Leading = ["weight", "depot"],
            Sections = [new("more-question", "More options", "perDepot", "service", "required", "skipUnreachable")],
            Example = new("a town's parcels in four districts", "town-stops.csv", """{"shape":"district","parts":4,"weight":"parcels"}"""),
        },
        new("cables", "Cables", "Feeders that do not cross")
        {
            Files = $"The sites to connect, with their substations: {Places}; or windIO",
            Shapes = ["tree"],
            Goals = ["total", "bounds", "parts"],
            Presets = [new("noCrossing", "on")],
            TakesRoads = false,
            Leading = ["depot", "perDepot", "noCrossing"],
            Example = new("a wind farm", "wind-farm.csv", """{"bounds":{"sites":12},"minimise":"total","depot":"base","noCrossing":true}"""),
        },
        Any,
    ];

    /// <summary>What its input may be.</summary>
    public required string Files { get; init; }

    /// <summary>The usual one first, as in <see cref="Goals"/>.</summary>
    public required string[] Shapes { get; init; }

    public string[] Goals { get; init; } = ["bounds", "total", "parts", "fleet"];

    /// <summary>The values that a new form has. One with no field cannot be changed.</summary>
    public KeyValuePair<string, string>[] Presets { get; init; } = [];

    public bool TakesRoads { get; init; } = true;

    /// <summary>Whether it runs on a map, be that its roads or its input itself.</summary>
    public bool TakesTravel => TakesRoads || Presets.Any(preset => preset.Key == "cover");

    public bool HasCapacity { get; init; } = true;

    /// <summary>The fields that are always in view, beside the bounds.</summary>
    public string[] Leading { get; init; } = [];

    public Section[] Sections { get; init; } = [];

    public required Example Example { get; init; }

    public IEnumerable<KeyValuePair<string, string>> Fixed => Presets.Where(preset => !Leading.Contains(preset.Key));

    public static JobKind? Named(string? key) => All.FirstOrDefault(kind => kind.Key == key);
}
