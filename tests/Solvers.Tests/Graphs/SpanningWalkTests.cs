using Coppice.Solvers.Constructions;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Graphs;

public class SpanningWalkTests
{
    [Fact]
    public void A_walk_meets_every_node_once_and_keeps_each_piece_of_the_network_together() => Run(200, random =>
    {
        var network = (NetworkInstance)RandomInstances.Network(random, random.Next(1, 60));
        int[] order = SpanningWalk.Order(network.Graph, network.Graph.Weights[0], random.Next(network.NodeCount), Stop, Stop);
        var forest = SpanningForest.Of(network, 0, 1);
        var pieces = new DisjointSets(network.NodeCount);
        Array.ForEach(forest.Edges, edge => pieces.Union(edge.From, edge.To));

        Assert.Equal(Enumerable.Range(0, network.NodeCount), order.Order());
        Assert.Equal(forest.ComponentCount - 1, order.Zip(order.Skip(1)).Count(step => pieces.Find(step.First) != pieces.Find(step.Second)));
    });

    [Fact]
    public void Among_dead_ends_it_is_shorter_than_the_greedy_tour()
    {
        var random = new Random(1);
        var town = Instance.FromNetwork(["distance"], [..
            from node in Enumerable.Range(0, 2500)
            from before in (int[])[node % 50 > 0 ? node - 1 : -1, node - 50]
            where before >= 0 && random.NextDouble() < 0.7
            select ($"{before}", $"{node}", (double[])[1 + random.NextDouble()])]);
        var closure = MetricClosure.For(Model.Of(town, new Problem { Shape = Shape.Path, Bounds = RandomInstances.Bound(200) }));
        static double Length(GiantTour tour) => tour.Steps[0].Where(double.IsFinite).Sum();

        Assert.InRange(Length(GiantTour.AlongWalk(closure, Stop)), 0, 0.95 * Length(new GiantTour(closure, closure.Model.Sites, 1)));
    }

    [Fact]
    public void A_join_that_goes_the_long_way_round_a_cycle_takes_the_short_way()
    {
        bool[] inJoin = [true, true, true, false, false];
        new NegativeCycles(new Incidence(5, [0, 1, 2, 3, 4], [1, 2, 3, 4, 0]), [2, 2, 2, 4, 1], inJoin).Flip(Stop);

        Assert.Equal([false, false, false, true, true], inJoin);
    }
}
