using Coppice.Formats.Reading;
using Coppice.Formats.Tsplib;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>Reads the DIMACS shortest-path formats: a graph (<c>.gr</c>), or its nodes' coordinates (<c>.co</c>).</summary>
internal sealed class DimacsReader(Input input)
{
    private readonly ArcList arcs = new(input);
    private readonly GrowableArray<double> lengths = new();
    private NodeSection? coordinates;
    private int nodes, declaredArcs, problemLine;

    public static bool Recognises(string head)
    {
        foreach (var line in new HeadLines(head))
        {
            if (!line.IsWhiteSpace() && line is not ['c', ..])
                return line is ['p', ' ' or '\t', ..] && char.IsAsciiDigit(line.TrimEnd()[^1]);
        }
        return false;
    }

    public static Instance Read(Input input) => new DimacsReader(input).Read();

    private Instance Read()
    {
        var lines = new LineReader(input.Text, input);
        while (lines.Read(out var line))
        {
            var whole = line;
            switch (LineReader.Word(ref line))
            {
                case [] or [(byte)'c', ..]:
                    break;
                case [(byte)'p'] when problemLine == 0:
                    Declare(line, lines.Number);
                    break;
                case [(byte)'a' or (byte)'e'] when problemLine > 0 && coordinates is null:
                    AddArc(line, lines.Number);
                    break;
                case [(byte)'v'] when coordinates is not null:
                    coordinates.Add(line, lines.Number);
                    break;
                default:
                    throw input.Error(
                        lines.Number, $"{Cell.Quote(whole)} is out of place: DIMACS has one line 'p sp NODES ARCS', then lines 'a FROM TO WEIGHT'.");
            }
        }
        return problemLine == 0 ? throw input.Error("There is no line 'p sp NODES ARCS', which DIMACS needs.")
            : coordinates is null ? Network()
            : Points(coordinates);
    }

    private void Declare(ReadOnlySpan<byte> text, int line)
    {
        problemLine = line;
        bool auxiliary = LineReader.Word(ref text).SequenceEqual("aux"u8);
        for (int word = 0; auxiliary && word < 2; word++)
            LineReader.Word(ref text);
        long arcCount = 0;
        if (!Cell.TryWhole(LineReader.Word(ref text), out long nodeCount) || nodeCount == 0
            || (!auxiliary && !Cell.TryWhole(LineReader.Word(ref text), out arcCount)))
            throw input.Error(line, "The problem line must read 'p sp NODES ARCS', with at least one node.");
        nodes = nodeCount <= InstanceLimits.Sites ? (int)nodeCount : throw input.TooMany(line, InstanceLimits.Sites, "site");
        lengths.Expected = declaredArcs = arcCount <= InstanceLimits.Edges ? (int)arcCount : throw input.TooMany(line, InstanceLimits.Edges, "edge");
        coordinates = auxiliary ? new NodeSection(input, "The file", nodes, 2) : null;
    }

    private void AddArc(ReadOnlySpan<byte> text, int line)
    {
        arcs.Add(Node(LineReader.Word(ref text), line), Node(LineReader.Word(ref text), line), line);
        var word = LineReader.Word(ref text);
        if (!Cell.TryNumber(word, out double length) || !Cell.IsWeight(length))
            throw input.Error(line, $"The arc's weight {Cell.Fault(word, length)}.");
        if (!LineReader.Word(ref text).IsEmpty)
            throw input.Error(line, "The arc has more than one weight.");
        lengths.Add(length);
    }

    private int Node(ReadOnlySpan<byte> word, int line) => Cell.TryWhole(word, out long node) && node >= 1 && node <= nodes
        ? (int)node - 1
        : throw input.Error(line, $"{Cell.Quote(word)} is not a node from 1 to {nodes}.");

    private NetworkInstance Network()
    {
        if (arcs.Count != declaredArcs)
            throw input.Error(problemLine, $"The header declares {Words.Count(declaredArcs, "arc")}, but the file has {arcs.Count}.");
        // Nodes with no arc are ordinary, but a header alone must not be able to call up millions of them.
        if (nodes > 2L * arcs.Count + 10_000)
            throw input.Error(problemLine,
                $"The header declares {Words.Count(nodes, "node")}, far more than {Words.Count(arcs.Count, "arc")} can join.");
        input.Note("Format", "DIMACS graph");
        return Assemble.Network(
            input, TextColumn.Numbered(nodes), [new WeightColumn("distance")], arcs.With([lengths]), directed: true);
    }

    /// <summary>The challenge's road networks give longitude and latitude in millionths of a degree.</summary>
    private PointInstance Points(NodeSection section)
    {
        var ids = section.Ids();
        double[][] axes = section.For(ids);
        bool degrees = axes[0].Zip(axes[1])
            .All(at => Math.Abs(at.First) is >= 1e6 and <= 180e6 && Math.Abs(at.Second) is >= 1e6 and <= 90e6);
        input.Note("Format", "DIMACS coordinates" + (degrees ? ", in millionths of a degree" : ""));
        if (degrees)
            axes = Array.ConvertAll(axes, axis => Array.ConvertAll(axis, value => value / 1e6));
        return new PointInstance(ids, degrees ? Metric.Sphere : Metric.Plane, axes[0], axes[1]) { Warnings = input.Warnings };
    }
}
