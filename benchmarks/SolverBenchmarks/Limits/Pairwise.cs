namespace Coppice.SolverBenchmarks.Limits;

/// <summary>Chooses few combinations of some factors' values, in which every pair of values that can go together does.</summary>
internal static class Pairwise
{
    /// <summary>Each combination is the best of so many drawn at random.</summary>
    private const int Draws = 4000;

    /// <param name="factors">No value is in two of them.</param>
    public static IEnumerable<string[]> Cover(string[][] factors, Func<string[], bool> isValid)
    {
        var random = new Random(1);
        string[][] drawn = [.. Enumerable.Range(0, Draws)
            .Select(_ => Array.ConvertAll(factors, values => values[random.Next(values.Length)])).Where(isValid)];
        HashSet<(string, string)> unmet = [.. drawn.SelectMany(Pairs)];
        while (unmet.Count > 0)
        {
            string[] best = drawn.MaxBy(values => Pairs(values).Count(unmet.Contains))!;
            unmet.ExceptWith(Pairs(best));
            yield return best;
        }
    }

    private static IEnumerable<(string, string)> Pairs(string[] values) =>
        values.SelectMany((first, index) => values.Skip(index + 1).Select(second => (first, second)));
}
