using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class BidirectionalDijkstraTests
{
    [Fact]
    public void A_route_is_made_of_real_edges_and_is_as_short_as_a_search_over_all_pairs_finds() => Run(200, random =>
    {
        var network = (NetworkInstance)RandomInstances.Network(random, random.Next(1, 40));
        var finder = new BidirectionalDijkstra(network.Graph, network.Graph.Weights[0]);
        var landmarks = new Landmarks(network.Graph, network.Graph.Weights[0]);
        int from = random.Next(network.NodeCount);
        foreach (var (to, shortest) in DenseDijkstra.From([from], network.NodeCount, (a, b) => network.Weigh(0, a, b)).Lengths.Index())
        {
            Assert.Equal((double.IsFinite(shortest), double.IsFinite(shortest)), (finder.Find(from, to), landmarks.AreJoined(from, to)));
            if (double.IsInfinity(shortest))
                continue;
            List<Edge> route = [];
            finder.AddEdges(route);
            Assert.Equal([from, .. route.Select(edge => edge.To)], route.Select(edge => edge.From).Append(to));
            Assert.Equal((shortest, shortest), (finder.Length(0), route.Sum(edge => network.Weigh(0, edge.From, edge.To))));
            Assert.Equal(route.Sum(edge => network.Weigh(1, edge.From, edge.To)), finder.Length(1));
            AtMost(landmarks.AtLeast(from, to), shortest, "the landmarks' bound");
        }
    });

    [Fact]
    public void A_route_through_a_hub_is_found_without_going_through_the_hubs_edges()
    {
        var graph = RandomInstances.Star(leaves: 5_000).Graph;

        Assert.True(new BidirectionalDijkstra(graph, graph.Weights[0]).Find(17, 4_000, mostEdges: 10));
    }
}
