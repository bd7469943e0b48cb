using System.Globalization;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Editing;
using static Coppice.Solvers.InputException;

namespace Coppice.Formats.Problems;

/// <summary>A problem's values as people type them, on the command line, in a form or inside JSON strings.</summary>
internal static class ProblemText
{
    private const double MostSeconds = 366 * 24 * 3600;

    public static Shape Shape(string text) =>
        JsonNames.ShapeOf(text) ?? throw Refuse("shape", $"The shape must be tree, path, tour or district, not {Cell.Quote(text)}.");

    public static bool CoversEdges(string text) => text.ToLowerInvariant() switch
    {
        "sites" => false,
        "edges" => true,
        _ => throw Refuse("cover", $"What is covered must be sites or edges, not {Cell.Quote(text)}."),
    };

    public static Objective Objective(string text) =>
        JsonNames.ObjectiveOf(text) ?? throw Refuse("minimise", $"What is minimised must be count, total or heaviest, not {Cell.Quote(text)}.");

    /// <summary>A whole number, or else the name of a column.</summary>
    public static DepotLimit PerDepot(string text) => !Quantity.TryParse(text, out var count) ? DepotLimit.FromColumn(text)
        : count is { Unit: Unit.None, Value: >= 1 and <= int.MaxValue } && double.IsInteger(count.Value) ? DepotLimit.Of((int)count.Value)
        : throw Refuse("perDepot", $"--per-depot needs a whole number from 1, or a column; not {Cell.Quote(text)}.");

    public static Quantity Amount(string text, string option) =>
        Quantity.TryParse(text, out var quantity) ? quantity : throw Refuse(option,
        $"{Cell.Quote(text)} is not {option switch
        {
            "speed" => "a speed: write a number, such as 50, 50km/h, 30mph or 14m/s",
            "timeLimitSeconds" => "a time limit: write a number of seconds, or 10s, 2min or 1h",
            "capacities" => "a capacity: write a number with a decimal point, as in 40 or weight=900",
            _ => "a bound: write a number with a decimal point, and km, m, mi, h, min or s if it has a unit",
        }}.");

    /// <summary>Each <c>[NAME=]VALUE</c>.</summary>
    public static OrderedDictionary<string, Quantity> Bounds(IEnumerable<string> texts) =>
        ByName(texts, "bounds", text => Amount(text, "bounds"));

    /// <summary>Each <c>[COLUMN=]LIMIT</c>.</summary>
    public static OrderedDictionary<string, Quantity> Capacities(IEnumerable<string> texts) =>
        ByName(texts, "capacities", text => Amount(text, "capacities"), Problem.DefaultCapacity);

    /// <summary>Each <c>[NAME=]NUMBER|COLUMN</c>.</summary>
    public static OrderedDictionary<string, Service> Services(IEnumerable<string> texts) => ByName(texts, "service", Service);

    public static Service Service(string text) =>
        Quantity.TryParse(text, out var amount) ? Solvers.Service.Of(amount) : Solvers.Service.FromColumn(text);

    /// <summary><c>900x2,500x10,300</c></summary>
    public static FleetEntry[] Fleet(string text) => Array.ConvertAll(text.Split(','), entry =>
    {
        string[] halves = entry.Split('x', 'X', '×');
        int count = 1;
        return halves.Length <= 2 && Quantity.TryParse(halves[0], out var bound)
            && (halves.Length == 1 || int.TryParse(halves[1], CultureInfo.InvariantCulture, out count))
            ? new FleetEntry(bound, count)
            : throw Refuse(
                "fleet", $"{Cell.Quote(entry)} is not part of a fleet: write BOUND or BOUNDxCOUNT, as in 900x2,500x10,300.");
    });

    /// <summary>Seconds, or a time with its unit. Here <c>m</c> can only mean minutes.</summary>
    public static TimeSpan TimeLimit(string text)
    {
        const string option = "timeLimitSeconds";
        double? seconds = text.EndsWith("ms", StringComparison.Ordinal) && Quantity.TryParse(text[..^2], out var thousandths)
            ? thousandths.In(Unit.None) / 1000
            : Amount(text, option) is var time && time.Unit == Unit.Metres ? 60 * time.Value : time.In(Unit.Seconds);
        return seconds is >= 0 and <= MostSeconds
            ? TimeSpan.FromTicks((long)Math.Round(seconds.Value * TimeSpan.TicksPerSecond))
            : throw Refuse(option, $"The time limit must be a time from 0 to a year, not {Cell.Quote(text)}.");
    }

    public static int[] PartNumbers(string[] texts) =>
        Array.ConvertAll(texts, text => int.TryParse(text, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw Refuse("lock", $"--lock needs the numbers of parts, as in 1,3; not {Cell.Quote(text)}."));

    /// <summary><c>ID=PART</c>, or <c>ID=PART:ORDER</c>.</summary>
    public static SiteMove Move(string text)
    {
        int equals = text.LastIndexOf('=');
        int?[] numbers = [.. text[(equals + 1)..].Split(':')
            .Select(word => int.TryParse(word, CultureInfo.InvariantCulture, out int number) ? number : (int?)null)];
        return equals > 0 && numbers is [{ }] or [{ }, { }]
            ? new SiteMove(text[..equals], numbers[0]!.Value, numbers.ElementAtOrDefault(1))
            : throw Refuse("moves", $"{Cell.Quote(text)} is not a move: write ID=PART, or ID=PART:ORDER.");
    }

    public static long Whole(string text, string option, long most = long.MaxValue)
    {
        bool isWhole = decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && decimal.IsInteger(value);
        if (isWhole && value <= most && value >= -most - 1)
            return (long)value;
        string wanted = isWhole && value > most ? string.Create(CultureInfo.InvariantCulture, $"at most {most:N0}") : "a whole number";
        throw Refuse(option, $"The {(option == "seed" ? "" : "number of ")}{option} must be {wanted}, not {Cell.Quote(text)}.");
    }

    public static void AddOnce<T>(OrderedDictionary<string, T> values, string name, T value, string option)
    {
        if (!values.TryAdd(name, value))
            throw Refuse(option, $"{(name == Problem.MainWeight ? "The main weight" : Cell.Quote(name))} is given twice in {option}.");
    }

    private static OrderedDictionary<string, T> ByName<T>(
        IEnumerable<string> texts, string option, Func<string, T> parse, string usual = Problem.MainWeight)
    {
        OrderedDictionary<string, T> values = [];
        foreach (string text in texts)
        {
            int equals = text.LastIndexOf('=');
            AddOnce(values, text[..Math.Max(0, equals)].Trim() is { Length: > 0 } name ? name : usual, parse(text[(equals + 1)..].Trim()), option);
        }
        return values;
    }
}
