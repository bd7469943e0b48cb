using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Tests.Properties.Trials;

namespace Coppice.Solvers.Tests.Closures;

public class NearLinksTests
{
    [Fact]
    public void With_balls_or_without_a_link_is_a_shortest_path_and_weighs_what_its_edges_do() => Run(40, random =>
    {
        Dictionary<string, Quantity> bounds = random.Next(2) == 0 ? RandomInstances.Bound(90) : new() { ["distance"] = 90, ["toll"] = 90 };
        var problem = new Problem { Shape = Shape.Path, Bounds = bounds, Directed = random.Next(2) == 0 };
        var model = ArcSelection.ByShares(Model.Of(RandomInstances.Network(random, random.Next(40, 120)), problem));
        var closure = MetricClosure.For(model);
        if (random.Next(3) > 0)
            closure.Nearest(model.Sites, 3, threads: 1);
        int from = random.Next(model.NodeCount);
        double Blended(int a, int b) => closure.Blend.Terms.Sum(term => term.Factor * model.Instance.Weigh(term.Column, a, b));
        foreach (var (to, shortest) in DenseDijkstra.From([from], model.NodeCount, Blended).Lengths.Index())
        {
            if (bounds.Count == 1)
                AtMost(closure.Estimate(model.Main.Column, from, to), shortest, "the estimate");
            Assert.Equal(shortest, closure.Cost(from, to), 1e-9);
            if (to == from || double.IsInfinity(shortest))
                continue;
            List<Edge> edges = [];
            closure.Expand(from, to, edges);
            Assert.Equal([from, .. edges.Select(edge => edge.To)], edges.Select(edge => edge.From).Append(to));
            Assert.All(model.Weights, weight => Assert.Equal(closure.Of(weight, from, to), edges.Sum(edge => weight.Of(edge.From, edge.To))));
        }
    });

    [Fact]
    public void The_nearest_sites_are_found_within_a_ball_and_beyond_it() => Run(10, random =>
    {
        var model = Model.Of(RandomInstances.Lattice(14, random.Next()), new Problem { Shape = Shape.Path, Parts = 2 });
        int every = random.Next(1, 16);
        int[] sites = [.. model.Sites.Where(site => site % every == 0)], nearest = MetricClosure.For(model).Nearest(sites, 4, threads: 1);
        var plain = MetricClosure.For(model);
        foreach (var (position, site) in sites.Index().Take(15))
        {
            var expected = sites.OrderBy(other => plain.Cost(site, other)).Skip(1).Take(4);
            Assert.Equal(expected, nearest.Skip(4 * position).Take(4).Select(other => sites[other]));
        }
    });
}
