using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Solvers;

namespace Coppice.Formats.Problems;

/// <summary>Writes one option's key and value as JSON. Each method writes nothing for a value that is null, false or empty.</summary>
internal readonly struct ProblemWriter(Utf8JsonWriter json, string key)
{
    public void Text(string? text)
    {
        if (text is not null)
            json.WriteString(key, text);
    }

    public void Number(long? number)
    {
        if (number is not null)
            json.WriteNumber(key, number.Value);
    }

    public void Flag(bool isOn)
    {
        if (isOn)
            json.WriteBoolean(key, true);
    }

    /// <summary>A number, or a string for one with a unit.</summary>
    public void Quantity(Quantity? quantity)
    {
        if (quantity is { Unit: Unit.None, Value: var value } && double.IsFinite(value))
            json.WriteNumber(key, value);
        else
            Text(quantity?.ToString());
    }

    public void Quantities(IReadOnlyDictionary<string, Quantity> values) => ByName(values, (entry, quantity) => entry.Quantity(quantity));

    public void Services(IReadOnlyDictionary<string, Service> values) => ByName(values, (entry, service) =>
    {
        entry.Quantity(service.Amount);
        entry.Text(service.Column);
    });

    public void Texts(IReadOnlyList<string> texts)
    {
        if (texts.Count > 0)
            json.WriteTexts(key, texts);
    }

    public void Numbers(IReadOnlyList<int> numbers)
    {
        if (numbers.Count == 0)
            return;
        json.WriteStartArray(key);
        foreach (int number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public void Fleet(IReadOnlyList<FleetEntry> fleet)
    {
        if (fleet.Count == 0)
            return;
        json.WriteStartArray(key);
        foreach (var (bound, count) in fleet)
        {
            json.WriteStartObject();
            new ProblemWriter(json, "bound").Quantity(bound);
            json.WriteNumber("count", count);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public void Cover(SavedCover? cover)
    {
        if (cover is null)
            return;
        json.WritePropertyName(key);
        CoverJson.Write(json, cover);
    }

    private void ByName<T>(IReadOnlyDictionary<string, T> values, Action<ProblemWriter, T> write)
    {
        if (values.Count == 0)
            return;
        json.WriteStartObject(key);
        foreach (var (name, value) in values)
            write(new ProblemWriter(json, name), value);
        json.WriteEndObject();
    }
}
