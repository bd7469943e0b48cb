using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Closures.ClosureParameters;

namespace Coppice.Solvers.Closures;

/// <summary>Finds the shortest paths among some terminals of a network: between all of them, or only between near ones.</summary>
/// <param name="terminals">Nodes, in rising order. The tables number them from zero.</param>
internal sealed class LinkTables(NetworkInstance network, int[] terminals, int threads, CancellationToken stop)
{
    /// <summary>By node: its number among the terminals plus one.</summary>
    private readonly int[] numbers = Numbers(network.NodeCount, terminals);

    /// <summary>About how many nodes the searches for a full table settle, judged by one of them.</summary>
    public long FullWork(WeightedSum blend)
    {
        var search = new LinkSearch(network.Graph, blend.Over(network.Graph));
        long settled = 0;
        search.Start(terminals[0]);
        for (int left = terminals.Length; left > 0 && search.Next(out int node); settled++)
            left -= numbers[node] > 0 ? 1 : 0;
        return settled * terminals.Length;
    }

    /// <summary>For each of the network's weights, a matrix of what the paths weigh that are shortest under the blend.</summary>
    public double[][] Full(WeightedSum blend)
    {
        int size = terminals.Length;
        double[][] matrices = [.. network.WeightColumns.Select(_ => new double[size * size])];
        Array.ForEach(matrices, matrix => Array.Fill(matrix, double.PositiveInfinity));
        ForEach(size, blend, inward: false, (search, from) =>
        {
            // Undirected, the search from the lower terminal fills both cells, so that they are equal to the last digit.
            int first = network.IsDirected ? 0 : from;
            search.Start(terminals[from]);
            for (int left = size - first; left > 0 && search.Next(out int node);)
            {
                if (numbers[node] - 1 is var to && to < first)
                    continue;
                left--;
                var weights = search.Weights(node);
                for (int column = 0; column < weights.Length; column++)
                    matrices[column][from * size + to] = matrices[column][network.IsDirected ? from * size + to : to * size + from] = weights[column];
            }
        });
        return matrices;
    }

    /// <summary>
    /// Arcs from each terminal to its nearest. Every eighth also gets its nearest among every eighth, and so on, which joins towns that lie
    /// far apart; and each hub gets an arc to and from every terminal.
    /// </summary>
    /// <param name="hubs">Their numbers.</param>
    public Arcs Sparse(WeightedSum blend, int[] hubs)
    {
        Dictionary<Edge, double[]> links = [];
        foreach (bool inward in network.IsDirected ? (bool[])[false, true] : [false])
        {
            Add(hubs, every: 1, count: terminals.Length, inward);
            Add([.. Enumerable.Range(0, terminals.Length)], every: 1, inward ? NearBefore : Near, inward);
        }
        for (int every = Thinning; every < terminals.Length; every *= Thinning)
            Add([.. Enumerable.Range(0, 1 + (terminals.Length - 1) / every).Select(index => index * every)], every, Far, inward: false);
        return new Arcs(
            [.. links.Keys.Select(link => link.From)],
            [.. links.Keys.Select(link => link.To)],
            [.. network.WeightColumns.Select((_, column) => links.Values.Select(weights => weights[column]).ToArray())])
        {
            AreTwoWay = !network.IsDirected,
        };

        void Add(int[] sources, int every, int count, bool inward)
        {
            var found = new List<(int To, double[] Weights)>[sources.Length];
            ForEach(sources.Length, blend, inward, (search, index) => found[index] = Nearest(search, sources[index], every, count));
            foreach (var (source, nearest) in sources.Zip(found))
            {
                foreach (var (other, weights) in nearest)
                    links.TryAdd((network.IsDirected ? inward : other < source) ? new Edge(other, source) : new Edge(source, other), weights);
            }
        }
    }

    private static int[] Numbers(int nodeCount, int[] terminals)
    {
        int[] numbers = new int[nodeCount];
        for (int number = 0; number < terminals.Length; number++)
            numbers[terminals[number]] = number + 1;
        return numbers;
    }

    private List<(int To, double[] Weights)> Nearest(LinkSearch search, int source, int every, int count)
    {
        List<(int, double[])> nearest = [];
        for (search.Start(terminals[source]); nearest.Count < count && search.Next(out int node);)
        {
            if (numbers[node] - 1 is >= 0 and var other && other != source && other % every == 0)
                nearest.Add((other, search.Weights(node).ToArray()));
        }
        return nearest;
    }

    private void ForEach(int count, WeightedSum blend, bool inward, Action<LinkSearch, int> body)
    {
        var graph = inward ? network.Transposed : network.Graph;
        double[] lengths = blend.Over(graph);
        WorkLoop.For(count, threads, _ => new LinkSearch(graph, lengths), (search, index) =>
        {
            stop.ThrowIfCancellationRequested();
            body(search, index);
        });
    }
}
