using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>How much of some travel serves streets, and how much only passes them (deadheading).</summary>
internal readonly record struct TravelShares(double Served, double Passed)
{
    public double ServedShare => Passed > 0 ? Served / (Served + Passed) : 1;
}

/// <summary>For a result that covers edges: which of each part's edges it serves, and which it only passes.</summary>
internal sealed class ServedStreets
{
    private readonly Dictionary<Part, (int[] Streets, bool[] Serves, TravelShares Shares)> parts = [];

    public ServedStreets(Result result, NetworkInstance network)
    {
        var streets = Streets.Of(network);
        string? main = result.Count == 0 ? null : result.Parts[0].Weights.Keys.First();
        int column = Array.FindIndex(network.WeightColumns, weight => weight.Name == main) is >= 0 and int found
            ? found
            : Instance.DefaultWeight(network.WeightColumns);
        Weight = network.Weights[column];
        foreach (var part in result.Parts)
        {
            var named = part.On(streets);
            bool[] serves = result.Shape == Shape.District ? Array.ConvertAll(named.Streets, part.Sites.ToHashSet().Contains) : named.Serving();
            double Length(bool served) => named.Streets.Where((_, index) => serves[index] == served).Sum(street => streets.Length(column, street));
            parts[part] = (named.Streets, serves, new TravelShares(Length(served: true), Length(served: false)));
        }
        Total = new TravelShares(parts.Values.Sum(part => part.Shares.Served), parts.Values.Sum(part => part.Shares.Passed));
    }

    /// <summary>The input's weight in which the shares are measured: the main one if it is such, and otherwise the usual one.</summary>
    public string Weight { get; }

    public TravelShares Total { get; }

    public static string Role(bool isServed) => isServed ? "served" : "passed";

    /// <summary>The street of each of a part's edges.</summary>
    public int[] StreetsOf(Part part) => parts[part].Streets;

    /// <summary>For each of a part's edges, whether the part serves it there.</summary>
    public bool[] Serves(Part part) => parts[part].Serves;

    public TravelShares SharesOf(Part part) => parts[part].Shares;
}
