using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Networks;

/// <summary>What OSMnx's graphs mean and do not say, in GraphML and in tables.</summary>
internal static class Osmnx
{
    /// <summary>The attribute of edges by which such a graph is known.</summary>
    public const string WayId = "osmid";

    public static WeightColumn Weight(string name, bool isOsmnx) => name switch
    {
        "length" when isOsmnx => new WeightColumn(name, Unit.Metres),
        "travel_time" when isOsmnx => new WeightColumn(name, Unit.Seconds),
        _ => ColumnNames.Weight(name),
    };
}
