using Coppice.Formats.Maps;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>What each leg of a part on roads takes in one weight, and the running total.</summary>
/// <param name="Legs">The travel alone, in the order of the part's legs.</param>
/// <param name="Totals">At the end of each leg, with the service of the stops before. For a duration that is the time of arrival.</param>
internal sealed record LegFigures(double[] Legs, double[] Totals)
{
    public static LegFigures Of(Solved solved, Leg[] legs, int column)
    {
        var network = (NetworkInstance)solved.Instance;
        double[] weights = network.Arcs.Weights[column], totals = new double[legs.Length];
        double[]? service = solved.Result.Service.GetValueOrDefault(network.Weights[column]);
        double[] travel =
            Array.ConvertAll(legs, leg => leg.Edges.Where(edge => edge.From != edge.To).Sum(edge => weights[Tracks.ArcOf(network, edge)]));
        for (int at = 0; at < legs.Length; at++)
            totals[at] = travel[at] + (at == 0 ? 0 : totals[at - 1] + (service?[legs[at - 1].Site] ?? 0));
        return new LegFigures(travel, totals);
    }

    /// <summary>"distance_km".</summary>
    public static string NameOf(WeightColumn weight) => weight.Unit == Unit.None ? weight.Name : $"{weight.Name}_{Quantity.Symbol(weight.Unit)}";
}
