using System.Buffers;
using System.Text;
using System.Text.Json;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using static Coppice.Solvers.InputException;

namespace Coppice.Formats.Problems;

/// <summary>A problem as JSON, both ways. A null is the same as no key, and an unknown key is an error.</summary>
internal static class ProblemJson
{
    private static readonly Dictionary<string, ProblemOption> Options = ProblemOptionList.All.ToDictionary(option => option.Key);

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
                if (!Options.TryGetValue(key, out var option))
                    throw Refuse(key, $"A problem has no option {Cell.Quote(key)}; use {Words.List(Options.Keys, "or", most: Options.Count)}.");
                if (!seen.Add(key))
                    throw Refuse(key, $"'{key}' is given twice.");
                problem = property.Value.ValueKind == JsonValueKind.Null ? problem : With(problem, option, property.Value);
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
        foreach (var option in ProblemOptionList.All)
            option.Write(new ProblemWriter(json, option.Key), problem);
        json.WriteEndObject();
    }

    private static Problem With(Problem problem, ProblemOption option, JsonElement value) =>
        option.Read?.Invoke(problem, value) ?? option.Parse!(problem, [JsonValues.Scalar(value, option.Key)]);
}
