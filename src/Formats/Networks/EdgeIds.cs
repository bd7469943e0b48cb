using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>The id of each edge of a table: its cell in the column <c>id</c>, or else its row's number from 1.</summary>
internal sealed class EdgeIds(Input input)
{
    /// <summary>Null for as long as every id is the edge's own number, which need not be stored.</summary>
    private TextColumn.Builder? ids;
    private int count;

    /// <param name="rowsLeftOut">The number of its row less its own number, which differ where a row gives no edge, or two.</param>
    public void Add(ReadOnlySpan<byte> cell, long rowsLeftOut)
    {
        count++;
        Span<byte> digits = stackalloc byte[20];
        (count + rowsLeftOut).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
        if (ids is null && rowsLeftOut == 0 && (cell.IsEmpty || cell.SequenceEqual(digits[..length])))
            return;
        ids ??= new TextColumn.Builder();
        while (ids.Count < count - 1)
            ids.Add((ids.Count + 1).ToString(CultureInfo.InvariantCulture));
        ids.Add(cell.IsEmpty ? digits[..length] : cell);
    }

    /// <summary>Ids that cannot tell two parallel arcs apart are of no use, and give way to numbers.</summary>
    public Arcs Label(Arcs arcs)
    {
        if (ids?.Build() is not { } labels)
            return arcs;
        int[] order = [.. Enumerable.Range(0, arcs.Count)];
        long[] ends = Array.ConvertAll(order, arc => (long)arcs.From[arc] * InstanceLimits.Sites + arcs.To[arc]);
        Array.Sort(ends, order);
        HashSet<string> parallel = [];
        for (int at = 1; at < order.Length; at++)
        {
            if (ends[at] != ends[at - 1])
                continue;
            if (at == 1 || ends[at - 2] != ends[at])
                parallel = [labels[order[at - 1]]];
            if (!parallel.Add(labels[order[at]]))
            {
                input.Warnings.Add($"Parallel edges share the id {Cell.Quote(labels[order[at]])}, so edges are known by their numbers from 1.");
                return arcs;
            }
        }
        return arcs with { Ids = labels };
    }
}
