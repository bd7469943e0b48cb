using Coppice.Solvers.Exact;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Closures;

/// <summary>
/// The lightest tree of a network for every set of a few terminals (Dreyfus and Wagner, 1971). The lightest tree on a set and one more
/// node leads from that node by a shortest path to where it splits the set in two.
/// </summary>
internal sealed class SteinerTrees
{
    private readonly Model model;
    private readonly Graph graph;
    private readonly int[] terminals;
    private readonly Weight weight;

    /// <summary>By set and node: what that tree weighs.</summary>
    private readonly double[][] least;

    /// <summary>
    /// By set and node: the neighbour that it leads to; or, bitwise negated, one half of the set if it splits there, and none at its end.
    /// </summary>
    private readonly int[][] choices;

    public SteinerTrees(Model model, int[] terminals, CancellationToken stop)
    {
        this.model = model;
        this.terminals = terminals;
        graph = ((NetworkInstance)model.Instance).Graph;
        weight = model.Deciding[0];
        least = new double[1 << terminals.Length][];
        choices = new int[least.Length][];
        for (int set = 1; set < least.Length; set++)
        {
            stop.ThrowIfCancellationRequested();
            Split(set);
            Spread(set);
        }
    }

    /// <summary>About how long it takes to make.</summary>
    public static double EstimatedSeconds(int terminals, int nodes) => nodes * (1e-9 * Math.Pow(3, terminals) + 1.5e-7 * Math.Pow(2, terminals));

    /// <summary>For a model whose nodes are the terminals. Its parts have that model's sites, and the network's own edges.</summary>
    public IPartSearch From(int depot, int[] columns) => new Rooted(this, depot, columns);

    private void Split(int set)
    {
        double[] weights = least[set] = new double[graph.NodeCount];
        int[] chosen = choices[set] = new int[graph.NodeCount];
        Array.Fill(weights, double.PositiveInfinity);
        int rest = set & set - 1;
        if (rest == 0)
            (weights[terminals[NodeSets.First(set)]], chosen[terminals[NodeSets.First(set)]]) = (0, ~0);
        for (int half = rest; half > 0; half = half - 1 & rest)
        {
            double[] one = least[half], other = least[set ^ half];
            for (int node = 0; node < weights.Length; node++)
            {
                if (one[node] + other[node] < weights[node])
                    (weights[node], chosen[node]) = (one[node] + other[node], ~half);
            }
        }
    }

    /// <summary>Dijkstra's search, from every node at the weight that it has.</summary>
    private void Spread(int set)
    {
        double[] weights = least[set], lengths = graph.Weights[weight.Column];
        PriorityQueue<int, double> queue = new(weights.Index().Where(node => double.IsFinite(node.Item)));
        while (queue.TryDequeue(out int node, out double reached))
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1] && reached == weights[node]; slot++)
            {
                int end = graph.Ends[slot];
                if (reached + lengths[slot] >= weights[end])
                    continue;
                (weights[end], choices[set][end]) = (reached + lengths[slot], node);
                queue.Enqueue(end, weights[end]);
            }
        }
    }

    private void AddEdges(int set, int node, List<Edge> edges)
    {
        for (; choices[set][node] >= 0; node = choices[set][node])
            edges.Add(new Edge(node, choices[set][node]));
        if (~choices[set][node] is not 0 and int half)
        {
            AddEdges(half, node, edges);
            AddEdges(set ^ half, node, edges);
        }
    }

    /// <param name="columns">Only one of them decides, and the trees are lightest in that.</param>
    private sealed class Rooted(SteinerTrees trees, int depot, int[] columns) : IPartSearch
    {
        private readonly MetricClosure closure = MetricClosure.For(trees.model, WeightedSum.Of(trees.weight));

        public double Least(int column, int own) => trees.least[own][Root(own)];

        public (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps)
        {
            if (Least(0, own) is var lightest && (double.IsInfinity(lightest) || lightest > columnCaps[Array.IndexOf(columns, trees.weight.Column)]))
                return null;
            List<Edge> edges = [];
            trees.AddEdges(own, Root(own), edges);

            // Over edges of no weight the branches may meet again.
            int[] sites = NodeSets.Members(own);
            int[] joined = [.. sites.Select(site => trees.terminals[site]).Append(Root(own)).Distinct()];
            edges = closure.TreeWithin(edges, new Part(joined, []));
            return (new Part(sites, [.. edges], depot), edges.Sum(edge => trees.model.Instance.Weigh(columns[0], edge.From, edge.To)));
        }

        private int Root(int own) => trees.terminals[depot >= 0 ? depot : NodeSets.First(own)];
    }
}
