using System.Text.Json;
using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>
/// Finds the matrices in a JSON document. One under <c>matrices</c> or a telling key must be sound. A list of lists under
/// any other key may be coordinates or time windows, so it counts only if it is square with a zero diagonal and there is nothing better.
/// </summary>
internal sealed class JsonMatrices(Input input)
{
    public const string Bare = "matrix";

    private readonly List<JsonMatrix> found = [], guessed = [];

    public bool Any => found.Count + guessed.Count > 0;

    /// <summary>The scalars passed on the way, which may prove to be weights by the sites' names.</summary>
    public NamedPairs Pairs { get; } = new(input);

    /// <summary>The first value, at any depth, of each key by which an answer tells its server or its units.</summary>
    public Dictionary<string, string> Hints { get; } = [];

    /// <summary>Those of some weights that <c>--weight-columns</c> names, or all of them.</summary>
    public static List<T> Wanted<T>(Input input, List<T> weights, Func<T, string> nameOf)
    {
        if (input.Use(o => o with { WeightColumns = null }).WeightColumns is not { } wanted)
            return weights;
        if (wanted.FirstOrDefault(one => !weights.Exists(weight => Names(one, nameOf(weight), group: null))) is { } missing)
            throw EdgeField.Missing(input, missing, weights.Select(nameOf));
        return weights.FindAll(weight => wanted.Any(one => Names(one, nameOf(weight), group: null)));
    }

    /// <summary>Reads the value of a key, to its end.</summary>
    public void Search(ref JsonCursor json, string key, string? parent = null, string? grandparent = null, bool listed = false)
    {
        if (json.Token == JsonTokenType.StartObject)
        {
            while (json.NextProperty(out string inner))
                Search(ref json, inner, key, parent, listed || key == "matrices");
        }
        else if (json.Token == JsonTokenType.StartArray && json.NextItem())
        {
            string? usual = parent == "matrices" ? key : Usual(key);
            if (json.Token == JsonTokenType.StartArray || listed)
                ReadRows(ref json, usual ?? key, parent == "matrices" ? null : parent, certain: listed || usual is not null);
            else
                json.SkipItems();
        }
        else if (parent == "matrices")
            throw json.Error($"The matrix {Cell.Quote(key)} must be a list of rows.");
        else if (json.Token != JsonTokenType.EndArray)
            Note(ref json, key, parent, grandparent);
    }

    /// <summary>Reads from the first row's opening bracket to the matrix's closing one.</summary>
    public void ReadRows(ref JsonCursor json, string name, string? group, bool certain)
    {
        var wanted = input.Use(o => o with { WeightColumns = null }).WeightColumns;
        if (wanted?.Any(one => Names(one, name, group)) == false)
        {
            json.SkipItems();
            return;
        }
        certain |= wanted is not null;
        if (certain && found.Count == InstanceLimits.Weights)
            throw Assemble.TooManyWeights(input);
        var matrix = JsonMatrix.Read(ref json, input, name, out var fault);
        if (certain)
            found.Add((matrix ?? throw fault!) with { Group = group });
        else if (matrix is { Size: > 1, HasZeroDiagonal: true, FirstNegative: null } && guessed.Count <= InstanceLimits.Weights)
            guessed.Add(matrix with { Group = group });
    }

    /// <param name="routerUnit">The unit of a known router's distances, whose durations are seconds; none for any other source.</param>
    /// <param name="bareIsDuration">Whether the key <c>matrix</c> holds durations, as it does for VROOM.</param>
    public (int Size, WeightColumn[] Weights, double[][] Cells) Build(Unit routerUnit, bool bareIsDuration)
    {
        var matrices = found.Count > 0 ? found : guessed;
        if (matrices.Find(matrix => matrix.Size != matrices[0].Size) is { } odd)
        {
            throw input.Error(odd.Line,
                $"The matrix {Cell.Quote(odd.Name)} has {Words.Count(odd.Size, "row")}, but {Cell.Quote(matrices[0].Name)} has {matrices[0].Size}.");
        }
        foreach (var matrix in guessed.Except(matrices).Where(matrix => matrix.Size == matrices[0].Size))
            input.Warnings.Add(
                $"{Cell.Quote(matrix.Name)} looks like a matrix but is not read; to use it, name it in --weight-columns.");
        RaiseNegatives(matrices, isRouted: routerUnit != Unit.None && !bareIsDuration);
        bool grouped = matrices.DistinctBy(matrix => matrix.Name).Count() < matrices.Count;
        var weights = matrices.ConvertAll(matrix =>
        {
            string name = matrix.Name != Bare ? matrix.Name : bareIsDuration ? "duration" : "distance";
            var unit = routerUnit == Unit.None ? ColumnNames.UnitOf(name)
                : name is "duration" or "time" ? Unit.Seconds
                : name == "distance" ? routerUnit
                : Unit.None;
            return new WeightColumn(grouped && matrix.Group is not null ? $"{matrix.Group}.{name}" : name, unit);
        });
        var wanted = input.Options.WeightColumns;
        if (wanted?.FirstOrDefault(one => !matrices.Exists(matrix => Names(one, matrix.Name, matrix.Group))) is { } missing)
            throw EdgeField.Missing(input, missing, weights.Select(weight => weight.Name));
        return (matrices[0].Size, [.. weights], [.. matrices.Select(matrix => matrix.Cells)]);
    }

    private void RaiseNegatives(List<JsonMatrix> matrices, bool isRouted)
    {
        int count = 0;
        foreach (var matrix in matrices.Where(matrix => matrix.FirstNegative is not null))
        {
            if (!isRouted)
                throw matrix.FirstNegative!;
            foreach (ref double cell in matrix.Cells.AsSpan())
            {
                count += cell < 0 ? 1 : 0;
                cell = Math.Max(0, cell);
            }
        }
        if (count > 0)
            input.Warnings.Add($"{Words.Count(count, "slightly negative cell")} read as zero; routers give these between very near places.");
    }

    private void Note(ref JsonCursor json, string key, string? parent, string? grandparent)
    {
        if (key is "service" or "units" or "took" or "exceededTransferLimit")
            Hints.TryAdd(key, json.Text);
        if (parent is null || Any)
            return;
        double weight = json.MeansNoEdge ? double.PositiveInfinity : json.TryNumber(out double number) ? number : double.NaN;
        Pairs.Add(grandparent ?? "", parent, key, weight, json.Line);
    }

    /// <summary>Whether an option means this matrix: by its weight's name, by its key, or as <c>car.duration</c>.</summary>
    private static bool Names(string option, string name, string? group) =>
        new[] { option, Usual(option) }.Contains(name, StringComparer.OrdinalIgnoreCase)
        || option.Equals($"{group}.{name}", StringComparison.OrdinalIgnoreCase);

    /// <summary>The weight that a key such as <c>durations</c> or <c>time_matrix</c> stands for.</summary>
    public static string? Usual(string key) => ColumnNames.Key(key) switch
    {
        Bare => Bare,
        "durations" or "distances" or "times" or "costs" or "weights" => ColumnNames.Key(key)[..^1],
        "duration" or "distance" or "time" or "cost" or "weight" => ColumnNames.Key(key),
        var name => name.EndsWith(Bare, StringComparison.Ordinal) ? name[..^Bare.Length] : null,
    };
}
