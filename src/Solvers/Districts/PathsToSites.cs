using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Districts;

/// <summary>
/// The paths by which a network's sites reach each other and the depots without passing a site. Each node that is no site is labelled
/// with its few nearest sites and depots, and two labels on the ends of an edge make a path. With one label a node, these are the paths
/// between neighbouring Voronoi regions (Mehlhorn, 1988).
/// </summary>
internal sealed class PathsToSites
{
    /// <summary>Four join all the streets of a crossroads to each other. More offer rarer paths, and take time and memory.</summary>
    private const int MostOfAKind = 4;

    private const int None = -1;

    private readonly Model model;
    private readonly Graph graph;
    private readonly double[] lengths;
    private readonly int[] columns;
    private readonly List<Label> labels = [];

    /// <summary>For each of the model's columns, by label: the weight of its path.</summary>
    private readonly List<double>[] sums;

    /// <summary>By node: its last label of each kind, which is the furthest.</summary>
    private readonly int[] lastOfSites, lastOfDepots;

    public PathsToSites(Model model, Graph graph, CancellationToken stop)
    {
        this.model = model;
        this.graph = graph;
        lengths = WeightedSum.Of(model).Over(graph);
        columns = [.. model.Columns];
        sums = Array.ConvertAll(columns, _ => new List<double>());
        lastOfSites = Flood(model.Sites, stop);
        lastOfDepots = Flood(model.Depots, stop);
    }

    /// <summary>Each path between two sites or from a depot to a site, with its blended length. Two ends may have several.</summary>
    public IEnumerable<(Edge Ends, double Length, Path Path)> All()
    {
        for (int node = 0; node < graph.NodeCount; node++)
        {
            int nearest = lastOfSites[node];
            while (nearest != None && labels[nearest].Nearer != None)
                nearest = labels[nearest].Nearer;
            for (int slot = graph.Starts[node]; nearest != None && slot < graph.Starts[node + 1]; slot++)
            {
                int end = graph.Ends[slot];
                for (int label = lastOfSites[end]; label != None; label = labels[label].Nearer)
                {
                    // A site offers its own paths, which are all that a neighbour could offer it.
                    if (labels[label].Source != labels[nearest].Source && (model.Roles.IsSite(node) || !model.Roles.IsSite(end)))
                        yield return Joined(label, slot, nearest);
                }
                for (int label = model.Roles.IsSite(node) ? lastOfDepots[end] : None; label != None; label = labels[label].Nearer)
                    yield return Joined(label, slot, nearest);
            }
        }
    }

    /// <param name="column">A position in <see cref="Model.Columns"/>.</param>
    public double Weigh(Path path, int column) => sums[column][path.First] + graph.Weights[columns[column]][path.Slot] + sums[column][path.Second];

    /// <summary>Adds a path's edges, in no order.</summary>
    public void Expand(Path path, List<Edge> edges)
    {
        edges.Add(new Edge(labels[path.First].Node, labels[path.Second].Node));
        foreach (int end in (ReadOnlySpan<int>)[path.First, path.Second])
        {
            for (var label = labels[end]; label.Previous != None; label = labels[label.Previous])
                edges.Add(new Edge(label.Node, labels[label.Previous].Node));
        }
    }

    private (Edge, double, Path) Joined(int first, int slot, int second) => (
        new Edge(labels[first].Source, labels[second].Source),
        labels[first].Length + lengths[slot] + labels[second].Length,
        new Path(first, slot, second));

    /// <summary>Dijkstra's search from all the sources at once, in which a node is settled once for each of its nearest.</summary>
    private int[] Flood(int[] sources, CancellationToken stop)
    {
        int[] lasts = new int[graph.NodeCount];
        Array.Fill(lasts, None);
        var queue = new PriorityQueue<(int Previous, int Slot), double>();
        foreach (int source in sources)
            Settle(new Label(source, source, None, None, 0), None);
        while (queue.TryDequeue(out var step, out double length))
        {
            stop.ThrowIfCancellationRequested();
            int node = graph.Ends[step.Slot], source = labels[step.Previous].Source;
            if (Takes(node, source))
                Settle(new Label(node, source, step.Previous, lasts[node], length), step.Slot);
        }
        return lasts;

        bool Takes(int node, int source)
        {
            int count = 0;
            for (int label = lasts[node]; label != None; label = labels[label].Nearer)
                count += labels[label].Source == source ? MostOfAKind : 1;
            return count < MostOfAKind && !model.Roles.IsSite(node);
        }

        void Settle(Label label, int arrivedBy)
        {
            lasts[label.Node] = labels.Count;
            labels.Add(label);
            for (int column = 0; column < sums.Length; column++)
                sums[column].Add(arrivedBy == None ? 0 : sums[column][label.Previous] + graph.Weights[columns[column]][arrivedBy]);
            for (int slot = graph.Starts[label.Node]; slot < graph.Starts[label.Node + 1]; slot++)
            {
                if (Takes(graph.Ends[slot], label.Source))
                    queue.Enqueue((labels.Count - 1, slot), label.Length + lengths[slot]);
            }
        }
    }

    /// <summary>Two labels, and the slot of the edge between their nodes.</summary>
    internal readonly record struct Path(int First, int Slot, int Second);

    /// <param name="Previous">The label before it on the way from the source.</param>
    /// <param name="Nearer">The label that the same node got before it.</param>
    private readonly record struct Label(int Node, int Source, int Previous, int Nearer, double Length);
}
