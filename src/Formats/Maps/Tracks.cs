using Coppice.Solvers;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Maps;

/// <summary>
/// Follows edges along the bends of their roads. A point of a line is a node's position, or the number of nodes plus an index into
/// <see cref="Bends"/>.
/// </summary>
internal static class Tracks
{
    public const string OsmCredit = "© OpenStreetMap contributors (ODbL)", OsmCopyright = "https://www.openstreetmap.org/copyright";

    /// <summary>The credit that whatever shows the instance must give; or null.</summary>
    public static string? CreditOf(Instance instance) => instance is NetworkInstance { Arcs.AreFromOpenStreetMap: true } ? OsmCredit : null;

    /// <summary>In the coordinates of the instance's layout.</summary>
    public static (double X, double Y) Position(Instance instance, int point) =>
        point < instance.NodeCount ? (instance.Layout!.X[point], instance.Layout.Y[point])
        : (BendsOf(instance)!.X[point - instance.NodeCount], BendsOf(instance)!.Y[point - instance.NodeCount]);

    public static bool HasBends(Instance instance) => BendsOf(instance) is not null;

    /// <summary>Adds the points that follow an edge's start, up to its end.</summary>
    /// <param name="id">Which of some parallel arcs it is. Without it, that is the lightest of those that go its way, or else of all.</param>
    public static void Extend(List<int> line, Instance instance, Edge edge, string? id = null)
    {
        if (instance is NetworkInstance { Arcs.Bends: not null } network && ArcOf(network, edge, id) is >= 0 and int arc)
            AddBends(line, network, arc, isReversed: network.Arcs.From[arc] != edge.From);
        line.Add(edge.To);
    }

    /// <summary>All the points of an arc.</summary>
    public static List<int> Of(NetworkInstance network, int arc)
    {
        List<int> line = [network.Arcs.From[arc]];
        AddBends(line, network, arc, isReversed: false);
        line.Add(network.Arcs.To[arc]);
        return line;
    }

    /// <summary>The arc that an edge stands for; -1 for none.</summary>
    public static int ArcOf(NetworkInstance network, Edge edge, string? id = null)
    {
        var arcs = network.Arcs;
        if (edge.From == edge.To)
            return network.Derive(nameof(Loops), () => Loops(arcs))[edge.From].FirstOrDefault(arc => id is null || arcs.IdOf(arc) == id, -1);
        double[] lengths = arcs.Weights[Instance.DefaultWeight(network.WeightColumns)];
        var (best, least) = (-1, (true, true, double.PositiveInfinity));
        foreach (long entry in network.Derive(typeof(Incidence), () => new Incidence(network.NodeCount, arcs.From, arcs.To))
            .Between(edge.From, edge.To))
        {
            int arc = Incidence.Arc(entry);
            var rank = (id is not null && arcs.IdOf(arc) != id, !arcs.AreTwoWay && arcs.From[arc] != edge.From, lengths[arc]);
            if (rank.CompareTo(least) < 0)
                (best, least) = (arc, rank);
        }
        return best;
    }

    private static Bends? BendsOf(Instance instance) => (instance as NetworkInstance)?.Arcs.Bends;

    private static ILookup<int, int> Loops(Arcs arcs) =>
        Enumerable.Range(0, arcs.Count).Where(arc => arcs.From[arc] == arcs.To[arc]).ToLookup(arc => arcs.From[arc]);

    private static void AddBends(List<int> line, NetworkInstance network, int arc, bool isReversed)
    {
        int count = network.Arcs.Bends?.CountOf(arc) ?? 0;
        for (int position = 0; position < count; position++)
            line.Add(network.NodeCount + network.Arcs.Bends!.At(arc, isReversed ? count - 1 - position : position));
    }
}
