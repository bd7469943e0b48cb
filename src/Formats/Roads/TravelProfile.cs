using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>Which ways one mode of travel may use, in which directions and how fast, by OpenStreetMap's tags.</summary>
/// <remarks>
/// The speeds are in <c>Data/profiles.tsv</c>. One in brackets is for a class that is closed to the mode unless a way's tags open it, and
/// a dash is for one that is always closed.
/// </remarks>
internal sealed class TravelProfile
{
    /// <summary>The class of a line that names none.</summary>
    public const string UnknownClass = "road";

    private static readonly string[] Permitting = ["yes", "designated", "permissive", "destination", "delivery", "customers", "official"];

    private static readonly string[] Forbidding =
        ["no", "private", "permit", "restricted", "agricultural", "forestry", "emergency", "military", "psv", "bus", "use_sidepath", "dismount"];

    private static readonly string[] CyclewayKeys = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];

    private readonly Dictionary<string, (float Speed, bool IsOpen)> classes = [];
    private readonly string[] forwardKeys, backwardKeys, oneWayKeys;

    /// <param name="accessKeys">The access tags that speak for this mode, the most specific first.</param>
    private TravelProfile(TravelMode mode, params string[] accessKeys)
    {
        Mode = mode;
        forwardKeys = [.. accessKeys.Append("access").SelectMany(key => (string[])[$"{key}:forward", key])];
        backwardKeys = [.. accessKeys.Append("access").SelectMany(key => (string[])[$"{key}:backward", key])];
        oneWayKeys = [.. accessKeys.Select(key => $"oneway:{key}")];
        using var table = new StreamReader(typeof(TravelProfile).Assembly.GetManifestResourceStream("profiles.tsv")!);
        foreach (string[] row in table.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(line => line.Split('\t')))
        {
            if (row[1 + (int)mode].Trim() is not "-" and var cell)
                classes[row[0]] = (float.Parse(cell.Trim('(', ')'), CultureInfo.InvariantCulture), cell[0] != '(');
        }
    }

    /// <summary>By <see cref="TravelMode"/>.</summary>
    public static TravelProfile[] All { get; } =
    [
        new(TravelMode.Car, "motorcar", "motor_vehicle", "vehicle"),
        new(TravelMode.Bike, "bicycle", "vehicle"),
        new(TravelMode.Foot, "foot"),
    ];

    public TravelMode Mode { get; }

    public static string NameOf(TravelMode mode) => mode.ToString().ToLowerInvariant();

    public static TravelMode Named(string name) =>
        Array.Find(All, profile => NameOf(profile.Mode).Equals(name, StringComparison.OrdinalIgnoreCase))?.Mode
        ?? throw new InputException($"--travel must be car, bike or foot, not {Cell.Quote(name)}.");

    /// <summary>Whether a value of <c>highway</c> is a class of road at all.</summary>
    public static bool Knows(string highway) => All[(int)TravelMode.Foot].classes.ContainsKey(highway);

    public Passage Of(string highway, Tags tags)
    {
        // A square is mapped by its outline, which only a walker can follow.
        if (!classes.TryGetValue(highway, out var usual) || (Mode != TravelMode.Foot && tags["area"] == "yes"))
            return default;
        bool isOpen = usual.IsOpen && (Mode == TravelMode.Car || tags["motorroad"] != "yes");
        string? oneWay = OneWay(highway, tags);
        bool forward = oneWay is not ("-1" or "reverse" or "reversible") && Allows(tags, forwardKeys, isOpen);
        bool backward = oneWay is not ("yes" or "true" or "1" or "reversible") && Allows(tags, backwardKeys, isOpen);
        if (!forward && !backward)
            return default;

        // One speed for both directions keeps a two-way road one street.
        float? limit = (float?)(SpeedLimits.Parse(tags["maxspeed"])
            ?? SpeedLimits.Parse(tags[forward ? "maxspeed:forward" : "maxspeed:backward"]));
        float speed = Mode == TravelMode.Car ? limit ?? usual.Speed : Math.Min(usual.Speed, limit ?? usual.Speed);
        return new Passage(forward ? speed : 0, backward ? speed : 0);
    }

    /// <summary>The most specific tag that has a known value decides. A plain <c>access=yes</c> opens no footway to cars.</summary>
    private static bool Allows(Tags tags, string[] keys, bool isOpen)
    {
        foreach (string key in keys)
        {
            if (tags[key]?.Split(';', StringSplitOptions.TrimEntries) is not { } values)
                continue;
            if (values.Any(Permitting.Contains))
                return isOpen || !key.StartsWith("access", StringComparison.Ordinal);
            if (values.Any(Forbidding.Contains))
                return false;
        }
        return isOpen;
    }

    /// <summary>The value of <c>oneway</c> as it holds for this mode, stated or implied.</summary>
    private string? OneWay(string highway, Tags tags)
    {
        foreach (string key in oneWayKeys)
        {
            if (tags[key] is { } own)
                return own;
        }
        if (Mode == TravelMode.Foot || (Mode == TravelMode.Bike && HasContraflow(tags)))
            return null;
        return tags["oneway"] ?? (highway is "motorway" or "motorway_link" || tags["junction"] is "roundabout" or "circular" ? "yes" : null);
    }

    private static bool HasContraflow(Tags tags) =>
        Array.Exists(CyclewayKeys, key => tags[key]?.StartsWith("opposite", StringComparison.Ordinal) == true);
}
