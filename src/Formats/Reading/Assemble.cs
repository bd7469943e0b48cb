using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>The last step of reading a matrix or network in any format: warnings, and what <c>--nodes</c> adds.</summary>
internal static class Assemble
{
    public static MatrixInstance Matrix(
        Input input, TextColumn ids, WeightColumn[] weights, double[][] matrices,
        Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null)
    {
        CheckWeights(input, weights);
        input.Warnings.AddRange(MatrixInstance.MakeUndirected(matrices, ids.Count));
        (layout, columns) = Placed(input, ids) ?? (layout, columns);
        return new MatrixInstance(ids, weights, matrices) { Warnings = input.Warnings, Layout = layout, SiteColumns = columns ?? [] };
    }

    public static NetworkInstance Network(
        Input input, TextColumn ids, WeightColumn[] weights, Arcs arcs, bool directed,
        Layout? layout = null, IReadOnlyList<SiteColumn>? columns = null)
    {
        CheckWeights(input, weights);
        (layout, columns) = Placed(input, ids) ?? (layout, columns);
        return NetworkInstance.Of(ids, weights, arcs, directed, input.Warnings, layout, columns);
    }

    public static InputException TooManyWeights(Input input) =>
        input.Error($"Coppice reads at most {InstanceLimits.Weights} weights; choose them with --weight-columns.");

    private static void CheckWeights(Input input, WeightColumn[] weights)
    {
        if (weights.Length > InstanceLimits.Weights)
            throw TooManyWeights(input);
        HashSet<string> seen = [];
        foreach (var (name, _) in weights)
        {
            if (name is Problem.MainWeight or Problem.Sites)
                throw input.Error($"A weight cannot be called '{name}'; rename it.");
            if (!seen.Add(name))
                throw input.Error($"Two weights are called {Cell.Quote(name)}; rename one.");
        }
    }

    private static (Layout?, IReadOnlyList<SiteColumn>?)? Placed(Input input, TextColumn ids)
    {
        if (input.Use(o => o with { Nodes = null }).Nodes is not { } nodes)
            return null;
        var layout = nodes.Layout ?? throw input.Error("The file given as --nodes has no coordinates.");
        var index = new TextIndex(nodes.NodeIds);
        int[] rows = new int[ids.Count];
        for (int site = 0; site < rows.Length; site++)
        {
            if ((rows[site] = index.Find(ids.Utf8(site))) < 0)
                throw input.Error($"The site {Cell.Quote(ids[site])} is not in the file given as --nodes.");
        }
        if (nodes.SiteCount > ids.Count)
            input.Warnings.Add(
                $"{Words.Count(nodes.SiteCount - ids.Count, "site")} in the --nodes file but not in this one left out.");
        return (
            layout with { X = Array.ConvertAll(rows, row => layout.X[row]), Y = Array.ConvertAll(rows, row => layout.Y[row]) },
            [.. nodes.SiteColumns.Select(column => column with { Values = TextColumn.Of(rows.Select(row => column.Values[row])) })]);
    }
}
