using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Networks;

/// <summary>Guesses which of several columns is the main weight, where none has one of the names that settle it.</summary>
internal static class MainWeight
{
    /// <summary>The index of the name that is most like a main weight's: the first of equals.</summary>
    public static int Among(IReadOnlyList<string> names)
    {
        var weights = names.Select(ColumnNames.Weight).ToList();
        int usual = Instance.DefaultWeight(weights);
        return IsSettled(weights[usual].Name) ? usual : Enumerable.Range(0, names.Count).MaxBy(index => Rank(names[index]));
    }

    /// <summary>Moves the guess to the front, which makes it the main weight, and says so. <c>--weight-columns</c> keeps its own order.</summary>
    public static EdgeField[] PutFirst(Input input, EdgeField[] weights)
    {
        var main = weights[Among([.. weights.Select(weight => weight.Name)])];
        if (weights.Length == 1 || input.Options.WeightColumns is not null || IsSettled(ColumnNames.Weight(main.Name).Name))
            return weights;
        var others = weights.Where(weight => weight != main).ToList();
        input.Warnings.Add(
            $"The main weight is {Cell.Quote(main.Name)} unless --weight names another; "
            + $"the file also has {Words.List(others.Select(weight => Cell.Quote(weight.Name)), most: 6)}.");
        return [main, .. others];
    }

    private static bool IsSettled(string name) => name is "distance" or "length" or "weight";

    /// <summary>Any total comes first; then a distance before a cost, and a cost before a time.</summary>
    private static int Rank(string name)
    {
        string[] words = ColumnNames.WordsOf(name);
        var unit = ColumnNames.UnitOf(name);
        // The walk to and from the network in QNEAT3, and the straight line that ArcGIS draws.
        if (Has("entry", "exit", "shape", "straight", "euclidean", "haversine", "crow"))
            return -1;
        int kind = Has("distance", "dist", "length") || unit is Unit.Kilometres or Unit.Metres or Unit.Miles ? 4
            : Has("cost", "weight") ? 3
            : Has("time", "duration", "traveltime") || unit != Unit.None ? 2
            : 0;
        return kind + (!Has("total") ? 0 : kind > 0 || words.Length == 1 ? 5 : 1);

        bool Has(params string[] wanted) => words.Any(wanted.Contains);
    }
}
