using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Roads;

/// <summary>One stretch between two junctions.</summary>
/// <param name="Arc">The arc whose direction and points it has.</param>
/// <param name="Back">The arc that runs over the same points the other way: -1 on a one-way road, and itself where every arc goes both ways.</param>
/// <param name="IsParallel">Whether it is a loop, or an earlier road joins the same two junctions.</param>
internal readonly record struct Road(int Arc, int Back, bool IsParallel);

/// <summary>A network with coordinates, as roads. Stored stops name a road by its position, so the order is part of the stored format.</summary>
internal sealed class RoadList
{
    /// <summary>How far ahead, among the arcs between two junctions, an arc's opposite is looked for.</summary>
    private const int MostCompared = 64;

    /// <summary>A piece of the network with this many junctions is a town or an island of its own, and not a scrap.</summary>
    private const int LeastJunctions = 1000;

    private readonly Layout layout;
    private readonly Arcs arcs;
    private readonly int[] components, sizes;
    private readonly int largest;

    private RoadList(NetworkInstance network)
    {
        Network = network;
        layout = network.Layout!;
        arcs = network.Arcs;

        // A table that lists no road in both directions names each road once.
        AreTwoWay = arcs.AreTwoWay || (network.Map is null && !arcs.ListsDirections());
        var incidence = new Incidence(network.NodeCount, arcs.From, arcs.To);
        Roads = Pair(incidence);
        components = StrongComponents.Of(incidence, (arc, node) => AreTwoWay || arcs.From[arc] == node);
        sizes = new int[components.Length];
        double[] lengths = new double[components.Length];
        foreach (int component in components)
            sizes[component]++;
        foreach (var (arc, _, _) in Roads)
            lengths[components[arcs.From[arc]]] += components[arcs.From[arc]] == components[arcs.To[arc]] ? arcs.Weights[0][arc] : 0;
        largest = Array.IndexOf(lengths, lengths.Max());
    }

    public NetworkInstance Network { get; }

    public bool AreTwoWay { get; }

    public Road[] Roads { get; }

    public bool IsGeographic => layout.IsGeographic;

    public static RoadList Of(NetworkInstance network) => network.Derive(typeof(RoadList), () => new RoadList(network));

    /// <summary>Whether a road can be both reached and left, within the longest such piece of the network or another large one.</summary>
    public bool IsUsable(int road) => components[arcs.From[Roads[road].Arc]] is var component
        && component == components[arcs.To[Roads[road].Arc]] && (component == largest || sizes[component] >= LeastJunctions);

    /// <summary>The number of an arc's straight pieces.</summary>
    public int PieceCount(int arc) => 1 + (arcs.Bends?.CountOf(arc) ?? 0);

    /// <summary>One of an arc's points, from 0 for its start to <see cref="PieceCount"/> for its end.</summary>
    public (double X, double Y) Point(int arc, int position)
    {
        if (position > 0 && position < PieceCount(arc))
            return (arcs.Bends!.X[arcs.Bends.At(arc, position - 1)], arcs.Bends.Y[arcs.Bends.At(arc, position - 1)]);
        int node = position == 0 ? arcs.From[arc] : arcs.To[arc];
        return (layout.X[node], layout.Y[node]);
    }

    /// <summary>The place at a <see cref="Snap.Along"/>.</summary>
    public (double X, double Y) Place(int arc, double along)
    {
        int piece = (int)along;
        if (piece == along)
            return Point(arc, piece);
        var (a, b) = (Point(arc, piece), Point(arc, piece + 1));
        return (double.Lerp(a.X, b.X, along - piece), double.Lerp(a.Y, b.Y, along - piece));
    }

    private Road[] Pair(Incidence incidence)
    {
        var roads = new GrowableArray<Road>();
        bool[] taken = new bool[arcs.Count];
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            if (taken[arc])
                continue;
            var between = incidence.Between(arcs.From[arc], arcs.To[arc]);
            int back = AreTwoWay ? arc : Opposite(arc, between, taken);
            if (back >= 0)
                taken[back] = true;
            roads.Add(new Road(arc, back, IsParallel: between.IsEmpty || Incidence.Arc(between[0]) != arc));
        }
        return roads.ToArray();
    }

    private int Opposite(int arc, ReadOnlySpan<long> between, bool[] taken)
    {
        if (between.IsEmpty)
            return -1;
        var later = between[(between.BinarySearch(between[0] - Incidence.Arc(between[0]) + arc) + 1)..];
        foreach (long entry in later[..Math.Min(later.Length, MostCompared)])
        {
            int other = Incidence.Arc(entry), pieces = PieceCount(arc);
            if (!taken[other] && arcs.From[other] == arcs.To[arc] && PieceCount(other) == pieces && Point(arc, 1) == Point(other, pieces - 1))
                return other;
        }
        return -1;
    }
}
