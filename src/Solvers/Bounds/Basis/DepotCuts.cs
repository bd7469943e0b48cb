using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Postman;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Basis;

/// <summary>
/// The passes that the limits force between the depots and the streets. Take a connected set S of the junctions beyond some distance from
/// the depots. If its streets need k parts, tours cross its border at least 2k times, and an even number; paths k times. Only r of
/// those crossings serve, where r streets to cover lie across it, so the rest are passes (Belenguer and Benavent's capacity cuts, 1998).
/// </summary>
/// <remarks>
/// Each set lasts over a range of distances, its width. The sets that an edge leaves have widths that add up to no more than its length,
/// so the passes weigh at least the sum of width times passes over all sets. There is a set for each junction: the one in which it is
/// the nearest to a depot.
/// </remarks>
internal sealed class DepotCuts
{
    private const int None = -1;

    private readonly Model model;
    private readonly Graph graph;
    private readonly double[] lengths, distances;
    private readonly int trips;

    /// <summary>The junctions that the depots reach, the furthest first.</summary>
    private readonly int[] inwards;

    /// <summary>By junction: the one whose set takes over from its own; the streets across its border; the parts that limits need.</summary>
    private readonly int[] parents, across, partsByOthers;

    /// <summary>By junction: what the streets wholly within its set add to the weight.</summary>
    private readonly double[] within;

    /// <param name="weight">On edges.</param>
    public DepotCuts(Model model, Weight weight)
    {
        this.model = model;
        trips = model.Shape == Shape.Tour ? 2 : 1;
        graph = RequiredStreets.Of(model).Undirected;
        lengths = Array.ConvertAll(graph.Weights[weight.Column], length => length * weight.Factor);
        distances = new DijkstraSearch(graph, lengths).DistancesFrom(model.Depots);
        inwards = [.. Enumerable.Range(0, model.Streets!.First).Where(junction => double.IsFinite(distances[junction]))];
        Array.Sort(Array.ConvertAll(inwards, junction => -distances[junction]), inwards);
        int[] ranks = new int[model.Streets.First];
        Array.Fill(ranks, int.MaxValue);
        foreach (var (rank, junction) in inwards.Index())
            ranks[junction] = rank;
        parents = MergeTree(ranks);

        // A street touches the sets of its further end, and is within those of its nearer end.
        Edge Outwards(int street) => model.Streets.Ends(street) is var ends && ranks[ends.From] < ranks[ends.To] ? ends.Reversed : ends;
        double[] touching = Sums(street => Outwards(street).To, _ => 1), inside = Sums(street => Outwards(street).From, _ => 1);
        within = Sums(street => Outwards(street).From, weight.At);
        across = [.. touching.Zip(inside, (all, some) => (int)(all - some))];
        partsByOthers = Array.ConvertAll(touching, count => count > 0 ? 1 : 0);
        foreach (var other in model.Weights.Where(other => other.IsCapacity || (other is { IsBounded: true } && !model.IsWeak)))
        {
            double[] amounts = Sums(street => Outwards(street).To, other.At);
            foreach (int junction in inwards)
                partsByOthers[junction] = Math.Max(partsByOthers[junction], PartsFor(amounts[junction], other.Bound * Tolerance.Generous));
        }
    }

    /// <summary>The least that the passes weigh.</summary>
    /// <param name="largest">The most of the weight that a part may have.</param>
    public double Passed(double largest) => inwards.Sum(junction => Width(junction) * Passes(junction, largest));

    /// <summary>
    /// The same from only the sets that need two passes or more; and by slot, what their widths leave of each edge's length. Any bound
    /// on the passes in those lengths may be added to it.
    /// </summary>
    public (double Passed, double[] Left) Share(double largest)
    {
        double passed = 0;
        double[] taken = new double[graph.NodeCount], left = [.. lengths];
        foreach (int junction in Enumerable.Reverse(inwards).Where(junction => parents[junction] != None))
        {
            int passes = Passes(junction, largest);
            double width = passes >= 2 ? Width(junction) : 0;
            passed += width * passes;
            taken[junction] = taken[parents[junction]] + width;
        }
        foreach (int junction in inwards)
        {
            for (int slot = graph.Starts[junction]; slot < graph.Starts[junction + 1]; slot++)
                left[slot] = Math.Max(0, lengths[slot] - Math.Abs(taken[junction] - taken[graph.Ends[slot]]));
        }
        return (passed, left);
    }

    private double Width(int junction) => parents[junction] == None ? 0 : distances[junction] - distances[parents[junction]];

    /// <summary>A part that serves a street within the set has come at least as far as the junction, and a tour goes back too.</summary>
    private int Passes(int junction, double largest)
    {
        int parts = Math.Max(partsByOthers[junction], PartsFor(within[junction], largest - trips * distances[junction]));
        return Math.Max(trips * parts - across[junction], across[junction] % trips);
    }

    /// <summary>Where there is no room there is no cover, which other arguments show.</summary>
    private int PartsFor(double amount, double room) => room > 0 ? (int)Math.Min(model.SiteCount, Math.Ceiling(amount / room * (1 - 1e-9))) : 0;

    private int[] MergeTree(int[] ranks)
    {
        int[] tree = new int[ranks.Length], latest = [.. Enumerable.Range(0, ranks.Length)];
        Array.Fill(tree, None);
        var sets = new DisjointSets(ranks.Length);
        foreach (int junction in inwards)
        {
            foreach (int other in graph.EndsOf(junction))
            {
                if (ranks[other] > ranks[junction] || sets.Find(other) == sets.Find(junction))
                    continue;
                tree[latest[sets.Find(other)]] = junction;
                sets.Union(junction, other);
                latest[sets.Find(junction)] = junction;
            }
        }
        return tree;
    }

    /// <summary>By junction: the amounts of the streets whose chosen end is in its set.</summary>
    private double[] Sums(Func<int, int> end, Func<int, double> amount)
    {
        double[] sums = new double[parents.Length];
        foreach (int street in model.Sites)
            sums[end(street)] += amount(street);
        foreach (int junction in inwards.Where(junction => parents[junction] != None))
            sums[parents[junction]] += sums[junction];
        return sums;
    }
}
