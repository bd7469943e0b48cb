namespace Coppice.Solvers.Instances;

/// <summary>The warnings on what an undirected reading makes of an input's directions. A directed problem has no use for them.</summary>
internal static class DirectionWarnings
{
    private const string DifferStart = "The two directions differ for ", MissingStart = "No edge between ";
    private const string OneWayMiddle = " with no reverse may be used both ways";

    public static string Differ(long pairs) =>
        $"{DifferStart}{Words.Count(pairs, "pair")} of sites; the larger weight counts. For paths and tours, --directed keeps them apart.";

    public static string OneWay(long arcs) => $"{Words.Count(arcs, "arc")}{OneWayMiddle}. For paths and tours, --directed forbids that.";

    /// <param name="someOneWay">Whether any of the pairs has its other direction.</param>
    public static string Missing(long pairs, bool someOneWay) =>
        $"{MissingStart}{Words.Count(pairs, "pair")} of sites: a null or empty cell, in either direction."
        + (someOneWay ? " For paths and tours, --directed uses the direction that is given." : "");

    /// <summary>Goes by the text, because that is how warnings are stored with an instance.</summary>
    public static bool Includes(string warning) => warning.StartsWith(DifferStart, StringComparison.Ordinal)
        || warning.StartsWith(MissingStart, StringComparison.Ordinal) || warning.Contains(OneWayMiddle, StringComparison.Ordinal);
}
