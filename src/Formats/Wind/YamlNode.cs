using Coppice.Formats.Reading;
using Coppice.Solvers;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Coppice.Formats.Wind;

/// <summary>A YAML value with its line. Aliases and includes are not followed, so a small file cannot unfold or name another to be opened.</summary>
internal sealed record YamlNode(int Line)
{
    public string? Text { get; private init; }

    /// <summary>How it points elsewhere, if it does: <c>!include farm.yaml</c> or <c>*anchor</c>.</summary>
    public string? Reference { get; private init; }

    public List<YamlNode>? Items { get; private init; }

    public OrderedDictionary<string, YamlNode>? Members { get; private init; }

    public YamlNode? this[string key] => Members?.GetValueOrDefault(key);

    /// <summary>Reads the first document.</summary>
    /// <param name="unwanted">Keys whose values are passed over.</param>
    public static YamlNode Read(Input input, string[] unwanted)
    {
        try
        {
            var parser = new Parser(new StreamReader(input.Text));
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? Read(input, parser, unwanted, depth: 0) : new YamlNode(1);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            long line = error is YamlException located ? Math.Max(1, located.Start.Line) : 1;
            throw input.Error(line, $"The YAML is broken: {Words.OneLine(error.Message)}");
        }
    }

    private static YamlNode Read(Input input, IParser parser, string[] unwanted, int depth)
    {
        var start = parser.Consume<ParsingEvent>();
        var node = new YamlNode((int)start.Start.Line);
        if (depth > Input.MostDepth)
            throw input.Error(node.Line, $"The YAML is nested deeper than {Input.MostDepth}.");
        switch (start)
        {
            case Scalar scalar:
                return scalar.Tag == "!include" ? node with { Reference = $"!include {scalar.Value}" } : node with { Text = scalar.Value };
            case AnchorAlias alias:
                return node with { Reference = $"*{alias.Value}" };
            case SequenceStart:
                List<YamlNode> items = [];
                while (!parser.TryConsume<SequenceEnd>(out _))
                    items.Add(Read(input, parser, unwanted, depth + 1));
                return node with { Items = items };
            case MappingStart:
                OrderedDictionary<string, YamlNode> members = [];
                while (!parser.TryConsume<MappingEnd>(out _))
                {
                    string key = Read(input, parser, unwanted, depth + 1).Text ?? "";
                    if (unwanted.Contains(key))
                        Skip(input, parser);
                    else
                        members[key] = Read(input, parser, unwanted, depth + 1);
                }
                return node with { Members = members };
            default:
                throw input.Error(node.Line, "The YAML is broken: a value is missing.");
        }
    }

    private static void Skip(Input input, IParser parser)
    {
        int depth = 0;
        do
        {
            var next = parser.Consume<ParsingEvent>();
            if ((depth += next.NestingIncrease) > Input.MostDepth)
                throw input.Error(next.Start.Line, $"The YAML is nested deeper than {Input.MostDepth}.");
        }
        while (depth > 0);
    }
}
