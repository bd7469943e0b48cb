using System.Globalization;

namespace Coppice.Solvers.Instances;

/// <summary>Checks and copies what a program hands to <see cref="Instance"/>'s factory methods.</summary>
internal static class InstanceFactory
{
    public static PointInstance Points(IEnumerable<(double X, double Y)> points, IEnumerable<string>? ids, Metric metric)
    {
        var all = points.ToArray();
        var names = Ids(ids, all.Length, InstanceLimits.Sites);
        for (int site = 0; site < all.Length; site++)
        {
            var (x, y) = all[site];
            if (!(Math.Abs(x) <= InstanceLimits.Magnitude && Math.Abs(y) <= InstanceLimits.Magnitude))
                throw new InputException($"Site '{names[site]}' has a coordinate that is not a finite number.");
            if (metric == Metric.Sphere && (Math.Abs(y) > 90 || Math.Abs(x) > 360))
                throw new InputException($"Site '{names[site]}' is not on the globe: latitude {Words.Number(y)}, longitude {Words.Number(x)}.");
        }
        return new PointInstance(names, metric, [.. all.Select(point => point.X)], [.. all.Select(point => point.Y)]);
    }

    public static MatrixInstance Matrices(IReadOnlyDictionary<string, double[,]> matrices, IEnumerable<string>? ids)
    {
        var weights = Columns([.. matrices.Keys]);
        int size = matrices.Values.First().GetLength(0);
        var names = Ids(ids, size, InstanceLimits.MatrixSites);
        double[][] flat = [.. weights.Select(weight => Flatten(weight.Name, matrices[weight.Name], names))];
        return MatrixInstance.Of(names, weights, flat);
    }

    public static NetworkInstance Network(IReadOnlyList<string> weights, IEnumerable<(string From, string To, double[] Weights)> arcs)
    {
        var columns = Columns(weights);
        var all = arcs.ToArray();
        if (all.Length > InstanceLimits.Edges)
            throw new InputException($"A network may have at most {Words.Count(InstanceLimits.Edges, "arc")}.");
        var sites = new OrderedDictionary<string, int>();
        foreach (var (from, to, values) in all)
        {
            if (values.Length != columns.Length || !values.All(value => value is >= 0 and <= InstanceLimits.Magnitude))
                throw new InputException($"The arc from '{from}' to '{to}' needs {Words.Count(columns.Length, "weight")}, finite and not negative.");
            sites.TryAdd(from, sites.Count);
            sites.TryAdd(to, sites.Count);
        }
        var listed = new Arcs(
            [.. all.Select(arc => sites[arc.From])],
            [.. all.Select(arc => sites[arc.To])],
            [.. columns.Select((_, column) => all.Select(arc => arc.Weights[column]).ToArray())]);
        return NetworkInstance.Of(Ids(sites.Keys, sites.Count, InstanceLimits.Sites), columns, listed, directed: false);
    }

    public static SiteColumn Column(Instance instance, string name, IEnumerable<double> values)
    {
        var cells = TextColumn.Of(values.Select(value => value.ToString("R", CultureInfo.InvariantCulture)));
        return cells.Count == instance.SiteCount
            ? new SiteColumn(name, cells)
            : throw new InputException($"The column '{name}' has {Words.Count(cells.Count, "value")} for {Words.Count(instance.SiteCount, "site")}.");
    }

    private static double[] Flatten(string name, double[,] matrix, TextColumn ids)
    {
        int size = ids.Count;
        if (matrix.GetLength(0) != size || matrix.GetLength(1) != size)
            throw new InputException($"The matrix '{name}' is not {size} by {size}.");
        double[] flat = new double[size * size];
        Buffer.BlockCopy(matrix, 0, flat, 0, flat.Length * sizeof(double));
        int bad = Array.FindIndex(flat, value => value is not ((>= 0 and <= InstanceLimits.Magnitude) or double.PositiveInfinity));
        return bad < 0 ? flat : throw new InputException(
            $"The {name} from '{ids[bad / size]}' to '{ids[bad % size]}' is {Words.Number(flat[bad])}, which is no weight.");
    }

    private static WeightColumn[] Columns(IReadOnlyList<string> names) =>
        names.Count is 0 or > InstanceLimits.Weights || names.Distinct().Count() < names.Count || names.Any(name => name is "" or Problem.Sites)
            ? throw new InputException($"An instance needs 1 to {InstanceLimits.Weights} weights, with distinct names other than 'sites'.")
            : [.. names.Select(name => new WeightColumn(name))];

    private static TextColumn Ids(IEnumerable<string>? ids, int count, int most)
    {
        if (count == 0 || count > most)
            throw new InputException($"This kind of instance needs 1 to {Words.Count(most, "site")}, not {count}.");
        if (ids is null)
            return TextColumn.Numbered(count);
        var column = TextColumn.Of(ids);
        if (column.Count != count)
            throw new InputException($"There are {Words.Count(column.Count, "id")} for {Words.Count(count, "site")}.");
        return new TextIndex(column).Repeat is var (first, _) ? throw new InputException($"The id '{column[first]}' is repeated.") : column;
    }
}
