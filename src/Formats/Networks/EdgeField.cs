using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Networks;

/// <summary>A column or attribute of edges. It is a weight if every edge has a finite number in it that is not negative.</summary>
/// <param name="required">Whether a fault in it is an error at once, because it is plainly meant as a weight.</param>
internal sealed class EdgeField(Input input, string name, bool required)
{
    private (int Line, string Cause)? fault;
    private int numbers;

    public string Name => name;

    public int Count { get; private set; }

    public bool IsWeight => fault is null;

    private bool CouldBeMain => name.ToLowerInvariant() is "distance" or "length" or "weight";

    /// <summary>The fields that are weights. One that is mostly numbers is never left out in silence.</summary>
    /// <param name="strict">Whether a field of numbers only is meant as a weight, even if some are negative.</param>
    public static EdgeField[] Weights(Input input, IReadOnlyCollection<EdgeField> fields, bool strict)
    {
        EdgeField[] weights = [.. fields.Where(field => field.IsWeight)];
        bool hasNamedMain = weights.Any(field => field.CouldBeMain), mainIsSettled = hasNamedMain;
        foreach (var field in fields)
        {
            mainIsSettled |= field.IsWeight;
            if (field.fault is not var (line, cause))
                continue;
            if (field.numbers == 0 && (hasNamedMain || !field.CouldBeMain))
            {
                if (!hasNamedMain && ColumnNames.IsUsualWeight(field.Name))
                    input.Warnings.Add($"{cause} on {input.Place(line)}, so it is not read as a weight.");
                continue;
            }
            bool mostly = 2L * field.numbers >= field.Count;
            if (ColumnNames.IsUsualWeight(field.Name) || (mostly && !mainIsSettled) || (strict && field.numbers == field.Count))
                throw input.Error(line, $"{cause}."
                    + (weights.Length > 0 ? " To do without it, name the others in --weight-columns." : "")
                    + (ColumnNames.IsUsualWeight(field.Name) || weights.Length == 0 ? input.BadRows.Advice : ""));
            if (mostly && (strict || field.numbers >= 0.9 * field.Count))
                input.Warnings.Add($"{cause} on {input.Place(line)}, so it is not read as a weight.");
        }
        if (weights.Length < fields.Count)
            input.Note("Not weights", string.Join(", ", fields.Except(weights).Select(field => field.Name)));
        return weights.Length > 0
            ? weights
            : throw (fields.FirstOrDefault(field => ColumnNames.IsUsualWeight(field.Name))?.fault is var (at, why)
            ? input.Error(at, $"{why}.")
            : input.Error("The edges have no weight: give each a number, under a name such as 'distance'."));
    }

    /// <summary>Records the next edge's value.</summary>
    public void See(ReadOnlySpan<byte> text, bool isNumber, double value, int line)
    {
        Count++;
        // "12 km" is meant as a number, and so must not pass for a column of text.
        numbers += isNumber || (fault is null && Quantity.TryParse(Encoding.UTF8.GetString(text), out _)) ? 1 : 0;
        if (fault is not null || (isNumber && Cell.IsWeight(value)))
            return;
        string cause = Cause(text, isNumber, value);
        fault = required ? throw input.Error(line, $"{cause}.{input.BadRows.Advice}") : (line, cause);
    }

    /// <summary>Why a value is no weight, without the full stop.</summary>
    public string Cause(ReadOnlySpan<byte> text, bool isNumber, double value) =>
        $"The edge's {Cell.Quote(name)} {Cell.Fault(text, isNumber ? value : double.NaN)}";

    public static InputException Missing(Input input, string wanted, IEnumerable<string> names) =>
        input.Error($"There is no {Cell.Quote(wanted)} for --weight-columns; the file has {Words.List(names.Select(Cell.Quote))}.");
}
