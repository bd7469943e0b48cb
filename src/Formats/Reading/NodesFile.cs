using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Reading;

/// <summary>What <c>--nodes</c> lends to a matrix or network: columns, and coordinates if it has them.</summary>
internal static class NodesFile
{
    /// <summary>The input's own layout and columns, with those of the nodes file in place of them or beside them.</summary>
    public static (Layout? Layout, IReadOnlyList<SiteColumn> Columns) Lend(
        Input input, TextColumn ids, Layout? layout, IReadOnlyList<SiteColumn> columns)
    {
        if (input.Use(o => o with { Nodes = null }).Nodes is not { } nodes)
            return (layout, columns);
        if (nodes.Layout is null && nodes.SiteColumns.Count == 0)
            throw input.Error("The file given as --nodes has neither coordinates nor columns.");
        int[] rows = Match(input, ids, nodes.NodeIds);
        input.Warnings.AddRange(nodes.Warnings.Where(warning => warning != Degrees.InDoubt).Select(warning => $"--nodes: {warning}"));
        if (nodes.SiteCount > ids.Count)
            input.Warnings.Add($"{Words.Count(nodes.SiteCount - ids.Count, "site")} in the --nodes file but not in this one left out.");

        var lent = nodes.SiteColumns.PickRows(rows);
        if (nodes.Layout is { } places)
            return (places with { X = places.X.Pick(rows), Y = places.Y.Pick(rows) }, lent);
        return (layout, [.. columns.ExceptBy(lent.Select(column => column.Name), column => column.Name), .. lent]);
    }

    /// <summary>For each site, its row in the nodes file.</summary>
    private static int[] Match(Input input, TextColumn ids, TextColumn nodeIds)
    {
        var exact = new TextIndex(nodeIds);
        TextIndex? plain = null;
        int[] rows = new int[ids.Count];
        for (int site = 0; site < rows.Length; site++)
        {
            rows[site] = exact.Find(ids.Utf8(site));
            if (rows[site] >= 0)
                continue;
            plain ??= new TextIndex(TextColumn.Of(nodeIds.Select(Lookalikes.Plain)));
            rows[site] = plain.Find(Lookalikes.Plain(ids[site]));
            if (rows[site] < 0)
                throw input.Error($"The site {Cell.Quote(ids[site])} is not in the file given as --nodes.");
        }
        return rows;
    }
}
