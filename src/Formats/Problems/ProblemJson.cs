using System.Buffers;
using System.Text;
using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using static Coppice.Formats.Problems.ProblemText;
using static Coppice.Solvers.InputException;

namespace Coppice.Formats.Problems;

/// <summary>A problem as JSON, both ways. A null is the same as no key, and an unknown key is an error.</summary>
internal static class ProblemJson
{
    private static readonly string[] Keys =
    [
        "shape", "bounds", "any", "fleet", "parts", "weight", "service", "speed", "depot",
        "algorithm", "timeLimitSeconds", "iterations", "seed", "start",
    ];

    /// <exception cref="InputException">It is not a problem; <see cref="InputException.Option"/> names the key at fault.</exception>
    public static Problem Read(string json)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            throw new InputException($"The problem is not valid JSON, on line {error.LineNumber + 1}.", error);
        }
    }

    /// <inheritdoc cref="Read(string)"/>
    public static Problem Read(JsonElement json)
    {
        if (json.ValueKind != JsonValueKind.Object)
            throw new InputException("""The problem must be a JSON object, such as {"bounds": {"distance": 500}}.""");
        try
        {
            var problem = new Problem();
            HashSet<string> seen = [];
            foreach (var property in json.EnumerateObject())
            {
                string key = property.Name;
                if (!Keys.Contains(key))
                    throw Refuse(key, $"A problem has no option {Cell.Quote(key)}; use {Words.List(Keys, "or")}.");
                if (!seen.Add(key))
                    throw Refuse(key, $"'{key}' is given twice.");
                problem = property.Value.ValueKind == JsonValueKind.Null ? problem : With(problem, key, property.Value);
            }
            return problem;
        }
        catch (InvalidOperationException error)
        {
            throw new InputException("The problem holds text that is not valid Unicode.", error);
        }
    }

    /// <summary>One line, with only what differs from the defaults.</summary>
    public static string Write(Problem problem)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, JsonWriting.Plain))
            Write(json, problem);
        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    public static void Write(Utf8JsonWriter json, Problem problem)
    {
        json.WriteStartObject();
        Optional("shape", problem.Shape != Solvers.Shape.Tree, () => json.WriteStringValue(problem.Shape.Name()));
        Optional("bounds", problem.Bounds.Count > 0, () => WriteByName(json, problem.Bounds, bound => Write(json, bound)));
        Optional("any", problem.Any, () => json.WriteBooleanValue(true));
        Optional("fleet", problem.Fleet.Count > 0, () => WriteFleet(json, problem.Fleet));
        Number("parts", problem.Parts);
        Text("weight", problem.Weight);
        Optional("service", problem.Service.Count > 0, () => WriteByName(json, problem.Service, service =>
        {
            if (service.Amount is { } amount)
                Write(json, amount);
            else
                json.WriteStringValue(service.Column);
        }));
        Optional("speed", problem.Speed is not null, () => Write(json, problem.Speed!.Value));
        Text("depot", problem.Depot);
        Text("algorithm", problem.Algorithm == Problem.DefaultAlgorithm ? null : problem.Algorithm);
        Optional(
            "timeLimitSeconds", problem.TimeLimit is not null, () => json.WriteNumberValue(problem.TimeLimit!.Value.TotalSeconds));
        Number("iterations", problem.Iterations);
        Number("seed", problem.Seed);
        Optional("start", problem.Start is not null, () => CoverJson.Write(json, problem.Start!));
        json.WriteEndObject();

        void Text(string key, string? text) => Optional(key, text is not null, () => json.WriteStringValue(text));

        void Number(string key, long? number) => Optional(key, number is not null, () => json.WriteNumberValue(number!.Value));

        void Optional(string key, bool given, Action writeValue)
        {
            if (!given)
                return;
            json.WritePropertyName(key);
            writeValue();
        }
    }

    private static Problem With(Problem problem, string key, JsonElement value) => key switch
    {
        "shape" => problem with { Shape = Shape(Scalar(value, key)) },
        "bounds" => problem with { Bounds = ReadByName(value, key, text => Amount(text, key)) },
        "any" => value.ValueKind is JsonValueKind.True or JsonValueKind.False
            ? problem with { Any = value.GetBoolean() }
            : throw Refuse(key, "'any' must be true or false."),
        "fleet" => problem with
        {
            Fleet = value.ValueKind == JsonValueKind.Array
                ? [.. value.EnumerateArray().Select(ReadFleetEntry)]
                : Fleet(Scalar(value, key)),
        },
        "parts" => problem with { Parts = (int)Whole(Scalar(value, key), key, int.MaxValue) },
        "weight" => problem with { Weight = Scalar(value, key) },
        "service" => problem with { Service = ReadByName(value, key, Service) },
        "speed" => problem with { Speed = Amount(Scalar(value, key), key) },
        "depot" => problem with { Depot = Scalar(value, key) },
        "algorithm" => problem with { Algorithm = Scalar(value, key) },
        "timeLimitSeconds" => problem with { TimeLimit = TimeLimit(Scalar(value, key)) },
        "iterations" => problem with { Iterations = Whole(Scalar(value, key), key) },
        "seed" => problem with { Seed = Whole(Scalar(value, key), key) },
        _ => problem with { Start = CoverJson.Read(value, cause => Refuse(key, $"start: {cause}")) },
    };

    private static string Scalar(JsonElement value, string option) => value.ValueKind is JsonValueKind.String or JsonValueKind.Number
        ? value.ToString()
        : throw Refuse(option, $"'{option}' needs a number or a string where it has {Cell.Quote(value.GetRawText())}.");

    /// <summary>An object by weight's name, or a bare value for the main weight.</summary>
    private static OrderedDictionary<string, T> ReadByName<T>(JsonElement value, string option, Func<string, T> parse)
    {
        if (value.ValueKind != JsonValueKind.Object)
            return new() { [Problem.MainWeight] = parse(Scalar(value, option)) };
        OrderedDictionary<string, T> values = [];
        foreach (var property in value.EnumerateObject())
            AddOnce(values, property.Name, parse(Scalar(property.Value, option)), option);
        return values;
    }

    private static FleetEntry ReadFleetEntry(JsonElement entry)
    {
        const string option = "fleet";
        if (entry.ValueKind != JsonValueKind.Object || !entry.TryGetProperty("bound", out var bound)
            || entry.EnumerateObject().Any(property => property.Name is not ("bound" or "count")))
            throw Refuse(
                option, $"Each entry of the fleet needs 'bound' and may have 'count'; one is {Cell.Quote(entry.GetRawText())}.");
        int count = 1;
        return !entry.TryGetProperty("count", out var given)
            || (given.ValueKind == JsonValueKind.Number && given.TryGetInt32(out count))
            ? new FleetEntry(Amount(Scalar(bound, option), option), count)
            : throw Refuse(option, $"A count in the fleet must be a whole number, not {Cell.Quote(given.GetRawText())}.");
    }

    private static void Write(Utf8JsonWriter json, Quantity quantity)
    {
        if (quantity.Unit == Unit.None && double.IsFinite(quantity.Value))
            json.WriteNumberValue(quantity.Value);
        else
            json.WriteStringValue(quantity.ToString());
    }

    private static void WriteByName<T>(Utf8JsonWriter json, IReadOnlyDictionary<string, T> values, Action<T> write)
    {
        json.WriteStartObject();
        foreach (var (name, value) in values)
        {
            json.WritePropertyName(name);
            write(value);
        }
        json.WriteEndObject();
    }

    private static void WriteFleet(Utf8JsonWriter json, IReadOnlyList<FleetEntry> fleet)
    {
        json.WriteStartArray();
        foreach (var (bound, count) in fleet)
        {
            json.WriteStartObject();
            json.WritePropertyName("bound");
            Write(json, bound);
            json.WriteNumber("count", count);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
