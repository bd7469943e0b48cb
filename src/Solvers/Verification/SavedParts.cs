using Coppice.Solvers.Covers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Verification;

/// <summary>Turns the parts of a saved cover, which name nodes by their ids, into parts of a model's instance.</summary>
internal sealed class SavedParts(Model model)
{
    private readonly TextIndex index = new(model.Instance.NodeIds);
    private NetworkClosure? roads;

    /// <summary>The ids in a part that the instance does not have.</summary>
    public IEnumerable<string> Unknown(SavedPart saved) => saved.Sites.Where(id => Site(id) < 0)
        .Concat(saved.Edges.SelectMany(edge => (string[])[edge.From, edge.To]).Concat(saved.Depot is null ? [] : [saved.Depot])
            .Where(id => Node(id) < 0))
        .Distinct();

    /// <summary>The part without whatever names an unknown id.</summary>
    public Part Resolve(SavedPart saved)
    {
        int[] sites = [.. saved.Sites.Select(Site).Where(site => site >= 0)];
        Edge[] edges = [.. saved.Edges.Select(edge => new Edge(Node(edge.From), Node(edge.To)))
            .Where(edge => edge is { From: >= 0, To: >= 0 })];
        var edgeIds = edges.Length == saved.Edges.Count ? saved.EdgeIds ?? [] : [];
        return new Part(sites, Routed(edges), DepotOf(saved, edges))
        {
            Weights = saved.Weights ?? NamedValues.None,
            EdgeIds = edgeIds,
            Streets = model.Streets is { } streets && (edgeIds.Count == 0 || edgeIds.Count == edges.Length)
                ? StreetsOf(streets, sites, edges, edgeIds)
                : [],
        };
    }

    /// <summary>A part as a file would give it.</summary>
    public SavedPart Save(Part part)
    {
        var ids = model.Instance.Ids;
        return new SavedPart([.. part.Sites.Select(site => ids[site])], [.. part.Edges.Select(edge => (ids[edge.From], ids[edge.To]))])
        {
            Depot = part.Depot is { } depot ? ids[depot] : null,
            EdgeIds = part.EdgeIds.Count > 0 ? part.EdgeIds : null,
        };
    }

    /// <summary>A site's position; negative for an id that is not known.</summary>
    public int Site(string id) => model.Streets?.Find(id) ?? index.Find(id);

    /// <summary>A street may have the same id as a junction, and is no end of an edge.</summary>
    private int Node(string id) => index.Find(id) is var node && node < (model.Streets?.First ?? model.NodeCount) ? node : -1;

    /// <summary>An edge with no id is the part's next own street if that leads there, and otherwise the lightest that does.</summary>
    private int[] StreetsOf(Streets streets, int[] sites, Edge[] edges, IReadOnlyList<string> ids)
    {
        int[] travelled = new int[edges.Length];
        for (int at = 0, served = 0; at < edges.Length; at++)
        {
            var step = edges[at];
            int next = served < sites.Length ? sites[served] : Streets.None;
            travelled[at] = ids.Count > 0 && ids[at].Length > 0 ? streets.Find(ids[at])
                : streets.Leads(next, step, model.Problem.Directed) ? next
                : streets.Between(step.From, step.To).Where(street => streets.Leads(street, step, model.Problem.Directed))
                    .OrderBy(street => streets.Length(model.Travel.Column, street)).FirstOrDefault(Streets.None);
            served += travelled[at] == next ? 1 : 0;
        }
        return travelled;
    }

    /// <summary>On roads, a step straight from one stop to the next stands for the best way between them.</summary>
    private Edge[] Routed(Edge[] edges)
    {
        int stops = model.Instance.Snapped?.Count ?? 0;
        if (stops == 0 || model.Shape is not (Shape.Path or Shape.Tour) || !Array.TrueForAll(edges, edge => edge.From < stops && edge.To < stops))
            return edges;
        List<Edge> routed = [];
        roads ??= new NetworkClosure(model, WeightedSum.Deciding(model), (NetworkInstance)model.Instance) { Horizon = long.MaxValue };
        foreach (var (from, to) in edges)
            roads.Expand(from, to, routed);
        return [.. routed];
    }

    private int DepotOf(SavedPart saved, Edge[] edges) => model.Depots switch
    {
        [] => Part.NoDepot,
        _ when saved.Depot is not null && Node(saved.Depot) is >= 0 and int named => named,
        [int only] => only,
        _ => edges.SelectMany(edge => (int[])[edge.From, edge.To]).FirstOrDefault(model.Roles.IsDepot, Part.NoDepot),
    };
}
