using System.Text;
using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>
/// Weights in objects nested by the sites' names: <c>{"a": {"b": 7}}</c>, perhaps under a weight's key, or
/// <c>{"a": {"b": {"distance": 7}}}</c>. Every scalar in nested objects is noted with its last three keys. Keys that stand
/// at two neighbouring levels are the sites.
/// </summary>
internal sealed class NamedPairs(Input input)
{
    private const int LongestName = 1000;

    private readonly SiteIds keys = new(input);
    private readonly GrowableArray<Leaf> leaves = new();

    /// <param name="value">Infinite for null; NaN for what is no number.</param>
    public void Add(string outer, string middle, string inner, double value, int line)
    {
        input.CheckCells(line, leaves.Count);
        leaves.Add(new Leaf(Key(outer), Key(middle), Key(inner), value, line));

        // Names repeat for each of their object's scalars, so a long one is not hashed at all.
        int Key(string name) => keys.NumberOf(name.Length > LongestName ? [] : Encoding.UTF8.GetBytes(name), line);
    }

    /// <returns>Null if the document holds no such weights.</returns>
    public Instance? Build()
    {
        var names = keys.Build();
        var found = Weights(leaves.ToArray());
        if (found.Count == 0)
        {
            var turned = Array.ConvertAll(leaves.ToArray(), leaf => leaf with { Weight = leaf.To, From = leaf.Weight, To = leaf.From });
            found = Weights(turned).FindAll(weight => !ColumnNames.IsLabel(names[weight.Key]) && weight.Any(leaf => Cell.IsWeight(leaf.Value)));
        }
        if (found.Count == 0)
            return null;
        found = JsonMatrices.Wanted(input, found, weight => NameOf(names[weight.Key]));
        if (found.Count > InstanceLimits.Weights)
            throw Assemble.TooManyWeights(input);
        input.Note("Format", "JSON weights by the sites' names");

        var all = found.SelectMany(weight => weight);
        int[] siteKeys = [.. all.Select(leaf => leaf.From).Concat(all.Select(leaf => leaf.To)).Distinct()];
        var ids = names.Pick(siteKeys);
        if (ids.IndexOf("") >= 0)
            throw input.Error($"A site's name is blank, or longer than {LongestName} characters.");
        Lookalikes.Warn(input, ids);
        var arcs = ArcsOf(found, siteKeys.Index().ToDictionary(site => site.Item, site => site.Index), names);
        WeightColumn[] weights = [.. found.Select(weight => ColumnNames.Weight(NameOf(names[weight.Key])))];
        return ids.Count <= InstanceLimits.MatrixSites && 2L * arcs.Count >= (long)ids.Count * (ids.Count - 1)
            ? Assemble.Matrix(
                input, ids, weights, [.. arcs.Weights.Select(values => Matrix(arcs, values, ids.Count))], mayBeTriangular: ids.Count > 2)
            : Network(ids, weights, arcs);
    }

    private static string NameOf(string key) => (JsonMatrices.Usual(key) ?? key) is not ("" or JsonMatrices.Bare) and var name ? name : "distance";

    /// <summary>The groups of leaves in which at least half of the outer names are inner ones too.</summary>
    private static List<IGrouping<int, Leaf>> Weights(Leaf[] leaves) => [.. leaves.GroupBy(leaf => leaf.Weight).Where(group =>
    {
        var origins = group.Select(leaf => leaf.From).ToHashSet();
        return origins.Count > 1 && 2 * group.Select(leaf => leaf.To).Distinct().Count(origins.Contains) >= origins.Count;
    })];

    /// <summary>A direction that is not listed takes the other's weight.</summary>
    private static double[] Matrix(Arcs arcs, double[] values, int size)
    {
        double[] matrix = new double[size * size];
        Array.Fill(matrix, double.PositiveInfinity);
        for (int arc = 0; arc < arcs.Count; arc++)
            matrix[arcs.To[arc] * size + arcs.From[arc]] = values[arc];
        for (int arc = 0; arc < arcs.Count; arc++)
            matrix[arcs.From[arc] * size + arcs.To[arc]] = values[arc];
        return matrix;
    }

    /// <summary>An arc for each pair of different sites that has any weight. A weight that it lacks is infinite.</summary>
    private Arcs ArcsOf(List<IGrouping<int, Leaf>> weights, Dictionary<int, int> sites, TextColumn names)
    {
        OrderedDictionary<(int From, int To), int> pairs = [];
        foreach (var leaf in weights.SelectMany(weight => weight).Where(leaf => leaf.From != leaf.To))
            pairs.TryAdd((leaf.From, leaf.To), pairs.Count);
        double[][] values = [.. weights.Select(_ => Enumerable.Repeat(double.PositiveInfinity, pairs.Count).ToArray())];
        foreach (var (column, weight) in weights.Index())
        {
            foreach (var leaf in weight.Where(leaf => leaf.From != leaf.To))
            {
                if (!Cell.IsWeight(leaf.Value) && !double.IsPositiveInfinity(leaf.Value))
                    throw input.Error(
                        leaf.Line, $"The weight from {Cell.Quote(names[leaf.From])} to {Cell.Quote(names[leaf.To])} is negative or no number.");
                values[column][pairs[(leaf.From, leaf.To)]] = leaf.Value;
            }
        }
        return new Arcs([.. pairs.Keys.Select(pair => sites[pair.From])], [.. pairs.Keys.Select(pair => sites[pair.To])], values);
    }

    private NetworkInstance Network(TextColumn ids, WeightColumn[] weights, Arcs arcs)
    {
        int[] whole = [.. Enumerable.Range(0, arcs.Count).Where(arc => Array.TrueForAll(arcs.Weights, values => double.IsFinite(values[arc])))];
        if (whole.Length < arcs.Count)
            input.Warnings.Add($"No edge for {Words.Count(arcs.Count - whole.Length, "pair")} of sites with a weight that is null or missing.");
        arcs = new Arcs(arcs.From.Pick(whole), arcs.To.Pick(whole), [.. arcs.Weights.Select(values => values.Pick(whole))]);
        return Assemble.Network(input, ids, weights, arcs, arcs.ListsDirections());
    }

    private readonly record struct Leaf(int Weight, int From, int To, double Value, int Line);
}
