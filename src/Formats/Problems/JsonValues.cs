using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using static Coppice.Solvers.InputException;

namespace Coppice.Formats.Problems;

/// <summary>Reads the values of a problem's options from JSON. A refusal names the option.</summary>
internal static class JsonValues
{
    /// <summary>A number or a string, as the text that a person would type.</summary>
    public static string Scalar(JsonElement value, string option) => value.ValueKind is JsonValueKind.String or JsonValueKind.Number
        ? value.ToString()
        : throw Refuse(option, $"'{option}' needs a number or a string where it has {Cell.Quote(value.GetRawText())}.");

    public static string[] Texts(JsonElement value, string option) => value.ValueKind == JsonValueKind.Array
        ? [.. value.EnumerateArray().Select(item => Scalar(item, option))]
        : throw Refuse(option, $"'{option}' needs a list where it has {Cell.Quote(value.GetRawText())}.");

    /// <summary>An empty list is refused, since it would be taken for the option's default, which is every id.</summary>
    public static string[] Ids(JsonElement value, string option) =>
        Texts(value, option) is { Length: > 0 } ids ? ids : throw Refuse(option, $"'{option}' lists no id.");

    /// <summary>An object by name, or a bare value for the usual name.</summary>
    public static OrderedDictionary<string, T> ByName<T>(JsonElement value, string option, Func<string, T> parse, string usual = Problem.MainWeight)
    {
        if (value.ValueKind != JsonValueKind.Object)
            return new() { [usual] = parse(Scalar(value, option)) };
        OrderedDictionary<string, T> values = [];
        foreach (var property in value.EnumerateObject())
            ProblemText.AddOnce(values, property.Name, parse(Scalar(property.Value, option)), option);
        return values;
    }

    public static FleetEntry[] Fleet(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray().Select(FleetEntry)] : ProblemText.Fleet(Scalar(value, "fleet"));

    private static FleetEntry FleetEntry(JsonElement entry)
    {
        const string option = "fleet";
        if (entry.ValueKind != JsonValueKind.Object || !entry.TryGetProperty("bound", out var bound)
            || entry.EnumerateObject().Any(property => property.Name is not ("bound" or "count")))
            throw Refuse(option, $"Each entry of the fleet needs 'bound' and may have 'count'; one is {Cell.Quote(entry.GetRawText())}.");
        int count = 1;
        return !entry.TryGetProperty("count", out var given) || (given.ValueKind == JsonValueKind.Number && given.TryGetInt32(out count))
            ? new FleetEntry(ProblemText.Amount(Scalar(bound, option), option), count)
            : throw Refuse(option, $"A count in the fleet must be a whole number, not {Cell.Quote(given.GetRawText())}.");
    }
}
