using Coppice.Formats.Reading;
using Coppice.Solvers;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Coppice.Formats.Wind;

/// <summary>Reads a YAML document into nodes. Aliases and includes are not followed, so a small file cannot unfold or open another.</summary>
/// <param name="unwanted">Keys whose values are passed over.</param>
internal sealed class YamlReader(Input input, string[] unwanted)
{
    /// <summary>A node takes a hundred bytes, and may come from two.</summary>
    private const int MostNodes = 500_000;

    private readonly Parser parser = new(new StreamReader(input.Text));
    private int nodes;

    /// <summary>Reads the first document.</summary>
    public YamlNode Read()
    {
        try
        {
            parser.Consume<StreamStart>();
            return parser.TryConsume<DocumentStart>(out _) ? ReadNode(depth: 0) : new YamlNode(1);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException or ArgumentException)
        {
            long line = error is YamlException located ? Math.Max(1, located.Start.Line) : 1;
            throw input.Error(line, $"The YAML is broken: {Words.OneLine(error.Message)}");
        }
    }

    private YamlNode ReadNode(int depth)
    {
        var start = Next(depth);
        var node = new YamlNode((int)start.Start.Line);
        if (++nodes > MostNodes)
            throw input.TooMany(node.Line, MostNodes, "YAML value");
        return start switch
        {
            Scalar scalar when scalar.Tag == "!include" => node with { Reference = $"!include {scalar.Value}" },
            Scalar scalar => node with { Text = scalar.Value },
            AnchorAlias alias => node with { Reference = $"*{alias.Value}" },
            SequenceStart => node with { Items = ReadItems(depth + 1) },
            MappingStart => node with { Members = ReadMembers(depth + 1) },
            _ => throw input.Error(node.Line, "The YAML is broken: a value is missing."),
        };
    }

    private List<YamlNode> ReadItems(int depth)
    {
        List<YamlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
            items.Add(ReadNode(depth));
        return items;
    }

    private OrderedDictionary<string, YamlNode> ReadMembers(int depth)
    {
        OrderedDictionary<string, YamlNode> members = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            string key = ReadNode(depth).Text ?? "";
            if (unwanted.Contains(key))
                SkipNode(depth);
            else
                members[key] = ReadNode(depth);
        }
        return members;
    }

    private void SkipNode(int depth)
    {
        int inner = 0;
        do
            inner += Next(depth + inner).NestingIncrease;
        while (inner > 0);
    }

    private ParsingEvent Next(int depth)
    {
        var next = parser.Consume<ParsingEvent>();
        return depth <= Input.MostDepth ? next : throw input.Error(next.Start.Line, $"The YAML is nested deeper than {Input.MostDepth}.");
    }
}
