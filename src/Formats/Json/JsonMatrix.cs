using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Json;

/// <summary>A square list of lists of weights, in which null means no edge.</summary>
internal sealed record JsonMatrix(string Name, int Size, double[] Cells, int Line)
{
    /// <summary>OSRM can give a few metres or seconds below zero between places on one stretch of road.</summary>
    private const double SlightlyNegative = -100;

    /// <summary>The VROOM profile, or other object, that it stands in.</summary>
    public string? Group { get; init; }

    /// <summary>The refusal for its first cell that is slightly below zero. Only a router's answer is forgiven those.</summary>
    public InputException? FirstNegative { get; private init; }

    public bool HasZeroDiagonal => Enumerable.Range(0, Size).All(site => Cells[site * Size + site] is 0 or double.PositiveInfinity);

    /// <summary>
    /// Reads from the first row's opening bracket to the matrix's closing one, whether or not it proves to be a matrix.
    /// </summary>
    /// <param name="fault">Why it is none.</param>
    public static JsonMatrix? Read(ref JsonCursor json, Input input, string name, out InputException? fault)
    {
        int line = json.Line, rows = 0, size = 0;
        GrowableArray<double> cells = new();
        InputException? negative = null;
        string called = $"The matrix {Cell.Quote(name)}";
        do
        {
            rows++;
            if (json.Token != JsonTokenType.StartArray || (rows > 1 && rows > size))
                fault = json.Error(
                    rows > size && rows > 1
                        ? $"{called} is not square: it has {Words.Count(size, "column")} and more rows."
                        : $"{called} has no list for row {rows}.");
            else if ((fault = ReadRow(ref json, input, called, rows, cells, ref negative)) is null)
            {
                if (rows == 1)
                    cells.Expected = (long)(size = cells.Count) * size;
                if (cells.Count == rows * size)
                    continue;
                fault = json.Error(
                    $"{called} is ragged: row {rows} has {Words.Count(cells.Count - (rows - 1) * size, "value")}, not {size}.");
            }
            json.SkipItems();
            return null;
        }
        while (json.NextItem());
        fault = rows == size
            ? null
            : json.Error($"{called} is not square: it has {Words.Count(size, "column")} but {Words.Count(rows, "row")}.");
        return fault is null ? new JsonMatrix(name, size, cells.ToArray(), line) { FirstNegative = negative } : null;
    }

    private static InputException? ReadRow(
        ref JsonCursor json, Input input, string called, int row, GrowableArray<double> cells, ref InputException? negative)
    {
        for (int column = 1; json.NextItem(); column++)
        {
            double value = double.PositiveInfinity;
            bool holds = json.MeansNoEdge
                || (json.TryNumber(out value) && (value is >= SlightlyNegative and <= InstanceLimits.Magnitude || column == row));
            if (holds && column <= InstanceLimits.MatrixSites)
            {
                if (value < 0 && column != row)
                    negative ??= CellFault(ref json, called, row, column, value);
                cells.Add(value);
                continue;
            }
            var fault = holds ? input.MatrixTooLarge(json.Line) : CellFault(ref json, called, row, column, value);
            json.SkipItems();
            return fault;
        }
        return null;
    }

    private static InputException CellFault(ref JsonCursor json, string called, int row, int column, double value) =>
        json.Error($"{called}, in row {row} and column {column}, {(json.IsScalar ? Cell.Fault(json.Bytes, value) : "has no number")}.");
}
