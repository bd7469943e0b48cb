using Coppice.Solvers.Cables;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Tuning;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>Cables are searched on the problem as it is.</summary>
/// <param name="start">The parts of an earlier cover, if any.</param>
internal sealed class CableProblem(Model model, List<Part> start) : IDisjointProblem
{
    public Model Searched => model;

    public IEnumerable<List<Part>> Constructions(CancellationToken enough, CancellationToken stop)
    {
        var candidates = CandidateCables.Of(model, stop);
        if (start.Count > 0)
            yield return Relaid(candidates, enough, stop);
        var wedges = new WedgeLayout(model, candidates, new SiteShares(model, MinimumForest.Of(model.Travel, threads: 1)), enough);

        // Emptier wedges leave room for long feeders and for sites that are hidden behind others. The last try gives up the clearance.
        foreach (var (fill, clearance) in DisjointParameters.Cables.Fills.Select(fill => (fill, candidates.Clearance)).Append((1, 0)))
        {
            var parts = wedges.Lay(fill, clearance, enough, stop);
            yield return parts;
            if (enough.IsCancellationRequested || ObjectiveValue.Of(model, parts).Violation == 0)
                yield break;
        }
    }

    /// <summary>Lays as many of the earlier cables as still keep to the rules, outwards from the depots, and then the missing ones.</summary>
    private List<Part> Relaid(CandidateCables candidates, CancellationToken enough, CancellationToken stop)
    {
        var laying = new CableLaying(model, candidates, clearance: 0, stop);
        foreach (var part in start)
        {
            var feeders = model.HasDepot
                ? part.Edges.Select(edge => model.Roles.IsDepot(edge.From) ? edge : edge.Reversed).Where(edge => model.Roles.IsDepot(edge.From))
                : part.Sites.Take(1).Select(site => new Edge(Part.NoDepot, site));
            foreach (var (depot, site) in feeders.Where(feeder => model.Roles.IsSite(feeder.To)))
                laying.TryOpen(site, depot);
        }
        laying.Grow(model.Sites, Adjacency.Of(model.NodeCount, [.. start.SelectMany(part => part.Edges)]));
        return laying.Finish(enough);
    }
}
