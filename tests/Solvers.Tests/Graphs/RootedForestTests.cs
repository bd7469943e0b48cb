using Coppice.Solvers.Graphs.Spanning;

namespace Coppice.Solvers.Tests.Graphs;

public sealed class RootedForestTests
{
    [Fact]
    public void The_order_and_the_parents_are_those_of_a_depth_first_search_that_takes_the_edges_in_turn()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 300; trial++)
        {
            int count = random.Next(1, 40), root = random.Next(count);
            int[] names = [.. Enumerable.Range(0, count)];
            random.Shuffle(names);
            Edge[] edges = [.. Enumerable.Range(1, count - 1).Where(_ => trial % 2 == 0 || random.Next(4) > 0)
                .Select(node => new Edge(names[node], names[random.Next(node)])).Select(edge => random.Next(2) == 0 ? edge : edge.Reversed)];
            random.Shuffle(edges);
            List<int> order = [];
            int[] parents = new int[count];
            foreach (int start in Enumerable.Range(0, count).Prepend(root))
                Visit(start, -1);

            var forest = RootedForest.Of(count, edges, root);

            Assert.Equal(order, forest.Order);
            Assert.Equal(parents, forest.Parents);

            void Visit(int node, int parent)
            {
                if (order.Contains(node))
                    return;
                order.Add(node);
                parents[node] = parent;
                foreach (var (from, to) in edges.Where(edge => edge.From == node || edge.To == node))
                    Visit(from + to - node, node);
            }
        }
    }
}
