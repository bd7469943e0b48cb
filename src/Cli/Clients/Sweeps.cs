using System.Globalization;
using System.Text.Json;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Cli.Clients;

/// <summary>Reads <c>--sweep NAME=VALUES</c>. The server multiplies the lists out, so a million jobs are a small request.</summary>
internal static class Sweeps
{
    private const string Capacity = "capacity";

    /// <param name="weights">Those of the instances, once they are known. If one is called <c>capacity</c>, that name means its bound.</param>
    public static Sweep Parse(IEnumerable<string> texts, IEnumerable<string> weights)
    {
        var sweep = new Sweep();
        Dictionary<string, string>[] bounds = [[]], capacities = [[]];
        HashSet<string> seen = [];
        foreach (string text in texts)
        {
            var (name, column, list) = text.Split('=') switch
            {
                [{ Length: > 0 } swept, { Length: > 0 } given] => (swept, "", given),
                [Capacity, { Length: > 0 } named, { Length: > 0 } given] => (Capacity, named, given),
                _ => throw new InputException(
                    $"--sweep takes NAME=VALUES, as in bound=100,150,200, capacity=doors=80,100 or seed=1..10; not '{text}'."),
            };
            if (!seen.Add($"{name}={column}"))
                throw new InputException($"'{(column.Length > 0 ? column : name)}' is swept twice; list all its values in one --sweep.");
            string[] values = [.. list.Split(',', StringSplitOptions.TrimEntries).SelectMany(Range)];
            if (name == "algorithm")
                sweep = sweep with { Algorithms = values };
            else if (name == "seed")
                sweep = sweep with { Seeds = [.. values.Select(value => ProblemText.Whole(value, name))] };
            else if (name == "parts")
                sweep = sweep with { Parts = [.. values.Select(value => (int)ProblemText.Whole(value, name, int.MaxValue))] };
            else if (name == Capacity && (column.Length > 0 || !weights.Contains(Capacity, StringComparer.OrdinalIgnoreCase)))
                capacities = Cross(capacities, column, values, "capacities");
            else
                bounds = Cross(bounds, name == "bound" ? Problem.MainWeight : name, values, "bounds");
        }
        return sweep with { Bounds = AsJson(bounds), Capacities = AsJson(capacities) };
    }

    private static JsonElement[]? AsJson(Dictionary<string, string>[] limits) =>
        limits[0].Count == 0 ? null : Array.ConvertAll(limits, entry => JsonSerializer.SerializeToElement(entry));

    private static Dictionary<string, string>[] Cross(Dictionary<string, string>[] limits, string name, string[] values, string option) =>
        (long)limits.Length * values.Length > Api.MaxBatchJobs ? throw TooMany() :
        [.. limits.SelectMany(entry => values.Select(
            value => new Dictionary<string, string>(entry) { [name] = ProblemText.Amount(value, option).ToString() }))];

    /// <summary><c>FROM..TO[:STEP]</c>, both ends included; or one value.</summary>
    private static IEnumerable<string> Range(string text)
    {
        if (!text.Contains("..", StringComparison.Ordinal))
            return [text];
        Quantity[] numbers = [.. text.Split(["..", ":"], StringSplitOptions.None)
            .Select(part => Quantity.TryParse(part, out var number) ? number : double.NaN)];
        Unit[] units = [.. numbers.Select(number => number.Unit).Where(unit => unit != Unit.None).Distinct()];
        if (numbers.Length > 3 || units.Length > 1 || !numbers.All(number => Math.Abs(number.Value) < 1e15)
            || numbers[1].Value < numbers[0].Value || (numbers.Length == 3 && numbers[2].Value < 1e-9))
            throw new InputException(
                $"'{text}' is not a range: write FROM..TO or FROM..TO:STEP, rising and in one unit, as in 10..30:5km.");

        // In decimal, steps of 0.1 reach the end exactly.
        decimal from = (decimal)numbers[0].Value, step = numbers.Length == 3 ? (decimal)numbers[2].Value : 1;
        decimal count = Math.Floor(((decimal)numbers[1].Value - from) / step) + 1;
        return Enumerable.Range(0, count <= Api.MaxBatchJobs ? (int)count : throw TooMany())
            .Select(index => (from + index * step).ToString(CultureInfo.InvariantCulture) + Quantity.Symbol(units.FirstOrDefault()));
    }

    private static InputException TooMany() => new($"A batch may have at most {Words.Count(Api.MaxBatchJobs, "job")}.");
}
