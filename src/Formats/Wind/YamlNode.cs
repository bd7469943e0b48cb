namespace Coppice.Formats.Wind;

/// <summary>A YAML value with its line.</summary>
internal sealed record YamlNode(int Line)
{
    public string? Text { get; init; }

    /// <summary>How it points elsewhere, if it does: <c>!include farm.yaml</c> or <c>*anchor</c>.</summary>
    public string? Reference { get; init; }

    public List<YamlNode>? Items { get; init; }

    public OrderedDictionary<string, YamlNode>? Members { get; init; }

    public YamlNode? this[string key] => Members?.GetValueOrDefault(key);
}
