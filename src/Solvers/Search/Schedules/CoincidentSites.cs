using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Search.Schedules;

/// <summary>
/// Sites that stand in the same place as an earlier one. Where sites carry no load, such a site may as well follow the first,
/// so the search leaves it out: it would only crowd the lists of neighbours.
/// </summary>
internal sealed class CoincidentSites
{
    private readonly Model model;
    private readonly Dictionary<int, List<int>> followers = [];
    private readonly HashSet<int> hidden = [];

    public CoincidentSites(Model model, IReadOnlyList<Part> parts)
    {
        this.model = model;
        if (model.IsDisjoint || model.Instance is not PointInstance { Metric: not Metric.Geo } points
            || model.Weights.Any(weight => weight.AtSites is not null))
            return;
        Dictionary<(double, double, double), int> firsts = [];
        foreach (int site in parts.SelectMany(part => part.Sites))
        {
            var place = (points.X[site], points.Y[site], points.Z?[site] ?? 0);
            if (firsts.TryAdd(place, site))
                continue;
            hidden.Add(site);
            followers.TryAdd(firsts[place], []);
            followers[firsts[place]].Add(site);
        }
    }

    /// <summary>The parts, with those as sites that they only pass through.</summary>
    public IReadOnlyList<Part> Hide(IReadOnlyList<Part> parts) => hidden.Count == 0 ? parts
        : [.. parts.Select(part => new Part(part.Sites.RemoveAll(hidden.Contains), part.Edges, part.DepotNode)).Where(part => !part.Sites.IsEmpty)];

    /// <summary>A part that the search has made, with each of them after the site that stood for it.</summary>
    public Part Show(Part part)
    {
        if (hidden.Count == 0)
            return part;
        IEnumerable<int> After(int site) => followers.GetValueOrDefault(site) ?? [];
        int[] sites = [.. part.Sites.SelectMany(site => After(site).Prepend(site))];
        return model.Shape == Shape.Tree
            ? new Part(sites, [.. part.Edges, .. part.Sites.SelectMany(site => After(site).Select(follower => new Edge(site, follower)))],
                part.DepotNode)
            : Part.Through(sites, model.Shape == Shape.Tour, part.DepotNode);
    }
}
