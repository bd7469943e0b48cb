using Coppice.Formats.Geography;
using Coppice.Solvers;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>What an instance holds, for a person to compare with what the file was meant to say.</summary>
internal static class InstanceFacts
{
    public static IEnumerable<(string Label, string Text)> Of(Instance instance)
    {
        string more = instance.SiteCount > 4 ? ", ..." : "";
        yield return ("Sites", $"{Words.Figure(instance.SiteCount)}: {string.Join(", ", instance.Ids.Take(Math.Min(4, instance.SiteCount)))}{more}");
        if (instance is NetworkInstance network)
            yield return ("Edges",
                $"{Words.Figure(network.Graph.EdgeCount)}, in {Words.Count(Components(network), "connected piece")}");
        for (int column = 0; column < instance.Weights.Count; column++)
        {
            var (name, unit) = instance.WeightColumns[column];
            string main = instance.Weights.Count > 1 && column == Instance.DefaultWeight(instance.WeightColumns) ? " (main)" : "";
            yield return (column > 0 ? "" : "Weights", $"{name}{main}: {Values(instance, column)} {Quantity.Symbol(unit)}".TrimEnd());
        }
        yield return ("Coordinates", instance.Layout switch
        {
            null => "none, so pictures show loads only; --nodes adds them",
            { IsGeographic: true } layout => $"latitude {Range(layout.Y)}, longitude {Range(layout.X)}",
            var layout => $"x {Range(layout.X)}, y {Range(layout.Y)}",
        });
        if (instance.Layout is { IsGeographic: true } places)
            yield return ("Where", Whereabouts.Describe(places.X, places.Y));
        if (instance.SiteColumns.Count > 0)
            yield return ("Columns", string.Join(", ", instance.SiteColumns.Select(column => column.Name)));
        if (instance is NetworkInstance { Arcs.Columns: [_, ..] edgeColumns })
            yield return ("Edge columns", string.Join(", ", edgeColumns.Select(column => column.Name)));
        if (instance.Stated is { } stated)
            yield return ("States", Describe(stated));
    }

    /// <summary>"tours from depot 1, least total, CAPACITY 206", in the file's own keywords.</summary>
    public static string Describe(StatedProblem stated)
    {
        string depots = $"depot{(stated.Depots.Count > 1 ? "s" : "")} {Words.List(stated.Depots, most: 6)}";
        string?[] terms =
        [
            $"tours from {depots}",
            "least total",
            stated.Capacity is { } capacity ? $"CAPACITY {Words.Number(capacity)}" : null,
            stated.Distance is { } limit ? $"DISTANCE {Words.Number(limit)}" : null,
            stated.Service is { } service ? $"SERVICE_TIME {(Quantity.TryParse(service, out _) ? service : "by site")}" : null,
            stated.Vehicles is { } vehicles ? $"VEHICLES {vehicles}" : null,
        ];
        return stated.IsRouting ? string.Join(", ", terms.OfType<string>()) : depots;
    }

    private static string Values(Instance instance, int column) => instance switch
    {
        PointInstance { Metric: Metric.Plane, WeightColumns: [{ Unit: Unit.None }] } => "straight lines",
        PointInstance { Metric: Metric.Plane } => "straight lines, in",
        PointInstance { Metric: Metric.Sphere } => "great circles, in",
        PointInstance { Metric: Metric.Geo } => "as TSPLIB defines, in",
        PointInstance => "as TSPLIB defines",
        NetworkInstance network => Range(network.Graph.Weights[column]),
        _ => Range(((MatrixInstance)instance).Matrices[column].Where((value, cell) => cell % (instance.SiteCount + 1) != 0
            && double.IsFinite(value))),
    };

    private static string Range(IEnumerable<double> values) =>
        values.Any() ? $"{Words.Number(values.Min())} to {Words.Number(values.Max())}" : "no edges";

    private static int Components(NetworkInstance network)
    {
        var sets = new DisjointSets(network.NodeCount);
        return network.NodeCount - network.Arcs.From.Zip(network.Arcs.To, sets.Union).Count(joined => joined);
    }
}
