using System.Globalization;
using System.Text.Json;

namespace Coppice.Formats.Json;

/// <summary>The scalars of one small JSON value by their paths, such as <c>distance.value</c> or <c>location.0</c>.</summary>
internal sealed class JsonFields
{
    /// <summary>What lies beyond these is passed over, so that a value of any size takes little memory.</summary>
    private const int MostFields = 64, MostItems = 3, LongestPath = 64;

    private readonly Dictionary<string, string> texts = [];

    /// <summary>Reads the current value, to its end.</summary>
    public JsonFields(ref JsonCursor json)
    {
        Line = json.Line;
        Read(ref json, "");
    }

    public int Line { get; }

    /// <summary>Null where there is no such scalar; empty for JSON's null.</summary>
    public string? this[string path] => texts.GetValueOrDefault(path);

    public double? Number(string path) =>
        double.TryParse(this[path], NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number) ? number : null;

    /// <summary>A list of longitude and latitude.</summary>
    public (double X, double Y)? Position(string path) => Number($"{path}.0") is { } x && Number($"{path}.1") is { } y ? (x, y) : null;

    /// <summary>Whether there is a scalar at the path or under it.</summary>
    public bool Has(string path) => texts.Keys.Any(key => key.StartsWith(path, StringComparison.Ordinal));

    private void Read(ref JsonCursor json, string path)
    {
        string prefix = path.Length == 0 ? "" : $"{path}.";
        if (texts.Count == MostFields || path.Length > LongestPath)
            json.Skip();
        else if (json.IsScalar)
            texts[path] = json.Text;
        else if (json.Token == JsonTokenType.StartObject)
        {
            while (json.NextProperty(out string key))
                Read(ref json, prefix + key);
        }
        else
        {
            for (int index = 0; json.NextItem(); index++)
            {
                if (index < MostItems)
                    Read(ref json, prefix + index.ToString(CultureInfo.InvariantCulture));
                else
                    json.Skip();
            }
        }
    }
}
