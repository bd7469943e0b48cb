using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tsplib;

/// <summary>A section with a line for each node: its number, then a fixed count of values.</summary>
internal sealed class NodeSection(Input input, string name, int dimension, int width)
{
    private readonly TextColumn.Builder numbers = new();
    private readonly GrowableArray<int> lines = new();
    private readonly GrowableArray<double>[] values = [.. Enumerable.Range(0, width)
        .Select(_ => new GrowableArray<double> { Expected = dimension })];
    private TextColumn? ids;

    public void Add(ReadOnlySpan<byte> text, int line)
    {
        if (numbers.Count == dimension)
            throw input.Error(line, $"{name} has more than the {Words.Count(dimension, "node")} that the header declares.");
        var number = LineReader.Word(ref text);
        if (!Cell.TryWhole(number, out long node))
            throw input.Error(line, $"{Cell.Quote(number)} is not a node number.");
        numbers.Add(node == 0 ? "0"u8 : number.TrimStart((byte)'0'));
        lines.Add(line);
        foreach (var column in values)
        {
            var word = LineReader.Word(ref text);
            if (!Cell.TryNumber(word, out double value) || !Cell.IsCoordinate(value))
                throw input.Error(line, $"A value of node {node} {Cell.Fault(word, value)}.");
            column.Add(value);
        }
        if (!LineReader.Word(ref text).IsEmpty)
            throw input.Error(line, $"Node {node} has more than {Words.Count(width, "value")}.");
    }

    public TextColumn Ids()
    {
        if (numbers.Count < dimension)
            throw input.Error($"{name} has {Words.Count(numbers.Count, "node")}, but the header declares {dimension}.");
        ids = numbers.Build();
        input.RequireDistinct(ids, node => lines[node]);
        return ids;
    }

    /// <summary>Each column of values, in the order of these ids.</summary>
    public double[][] For(TextColumn sites)
    {
        if (sites == ids)
            return [.. values.Select(column => column.ToArray())];
        var index = new TextIndex(Ids());
        int[] rows =
            [.. sites.Select(site => index.Find(site) is >= 0 and int row ? row : throw input.Error($"{name} lacks node {site}."))];
        return [.. values.Select(column => Array.ConvertAll(rows, row => column[row]))];
    }
}
