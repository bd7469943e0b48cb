using System.Globalization;
using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tsplib;

/// <summary>Gathers the vehicle routing problem that a VRPLIB file states. Whatever it cannot apply is named in a warning.</summary>
internal sealed class RoutingKeywords(Input input)
{
    /// <summary>The column that SERVICE_TIME_SECTION becomes.</summary>
    public const string ServiceColumn = "service_time";

    private const int MostKeywords = 100;

    private static readonly string[] Limits = ["CAPACITY", "DISTANCE", "VEHICLES"];
    private static readonly string[] Descriptive = ["NAME", "COMMENT", "TYPE", "NODE_COORD_TYPE", "DISPLAY_DATA_TYPE", "EDGE_DATA_FORMAT", "EOF"];

    /// <summary>The header's keywords that have not been used yet.</summary>
    private readonly OrderedDictionary<string, (string Value, int Line)> header = [];
    private readonly List<string> depots = [];
    private bool depotsHaveEnded;
    private int widestDepotLine;

    public string Type => header.GetValueOrDefault("TYPE").Value ?? "";

    public void Add(string keyword, string value, int line)
    {
        if (!header.TryAdd(keyword, (value, line)) && header[keyword].Value != value && (Limits.Contains(keyword) || keyword == "SERVICE_TIME"))
            throw input.Error(line, $"{keyword} is given twice.");
        if (header.Count > MostKeywords)
            throw input.TooMany(line, MostKeywords, "keyword");
    }

    /// <summary>A line of DEPOT_SECTION: node numbers, up to -1 or the section's end.</summary>
    public void AddDepots(ReadOnlySpan<byte> text, int line)
    {
        int before = depots.Count;
        while (!depotsHaveEnded && LineReader.Word(ref text) is { IsEmpty: false } word)
        {
            if (word.SequenceEqual("-1"u8))
                depotsHaveEnded = true;
            else
                depots.Add(Cell.TryWhole(word, out long node) ? node.ToString(CultureInfo.InvariantCulture) : Encoding.UTF8.GetString(word));
            if (depots.Count > InstanceLimits.Sites)
                throw input.TooMany(line, InstanceLimits.Sites, "depot");
        }
        widestDepotLine = Math.Max(widestDepotLine, depots.Count - before);
    }

    /// <param name="demands">By node; null where the file has none.</param>
    /// <returns>Null for a file that has neither depots nor a limit, as plain TSPLIB does not, or whose depots cannot be used.</returns>
    public StatedProblem? Problem(TextColumn ids, double[]? demands, bool hasServiceColumn)
    {
        if (depots.Count == 0 && !Limits.Any(header.ContainsKey))
            return null;
        var stated = Depots(ids, demands) is not { } usable ? null : new StatedProblem(usable)
        {
            IsRouting = true,
            Capacity = demands is null ? null : Take("CAPACITY"),
            Distance = Take("DISTANCE"),
            Service = hasServiceColumn ? ServiceColumn : Take("SERVICE_TIME")?.ToString(CultureInfo.InvariantCulture),
            Vehicles = (int?)Take("VEHICLES", whole: true),
        };
        if (Type == "OVRP")
            input.Warnings.Add("TYPE OVRP has routes that do not return to their depot; only --shape path applies that.");
        foreach (var (keyword, (_, line)) in header.Where(entry => !Descriptive.Contains(entry.Key)))
            input.Warnings.Add($"{Words.OneLine(keyword)}, on line {line}, is not applied.");
        return stated;
    }

    private string[]? Depots(TextColumn ids, double[]? demands)
    {
        if (depots.Count == 0)
        {
            input.Warnings.Add($"No DEPOT_SECTION names a depot, so the file's own problem starts at its first node, {ids[0]}.");
            return [ids[0]];
        }

        // Some older files give the depot's x and y here, which may happen to be the numbers of two customers.
        int[] nodes = ids.PositionsOf(depots);
        if (!nodes.Contains(-1) && !(widestDepotLine == 2 && nodes.Any(node => demands?[node] > 0)))
            return [.. depots.Distinct()];
        input.Warnings.Add($"DEPOT_SECTION is not applied: {Cell.Quote(string.Join(' ', depots.Take(4)))} is not a list of the file's depot nodes.");
        return null;
    }

    /// <summary>A keyword's number, unless it is zero, which files write for no limit. Any other text stays behind to be warned of.</summary>
    private double? Take(string keyword, bool whole = false)
    {
        if (!header.TryGetValue(keyword, out var entry) || !Cell.TryNumber(Encoding.UTF8.GetBytes(entry.Value), out double value)
            || !Cell.IsWeight(value) || !double.IsFinite(value) || (whole && !(double.IsInteger(value) && value <= int.MaxValue)))
            return null;
        header.Remove(keyword);
        return value > 0 ? value : null;
    }
}
