using Coppice.Solvers.Covers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Verification;

/// <summary>Turns the parts of a saved cover, which name nodes by their ids, into parts of a model's instance.</summary>
internal sealed class SavedParts(Model model)
{
    private readonly TextIndex index = new(model.Instance.NodeIds);

    /// <summary>The ids in a part that the instance does not have.</summary>
    public IEnumerable<string> Unknown(SavedPart saved) => saved.Sites
        .Concat(saved.Edges.SelectMany(edge => (string[])[edge.From, edge.To]))
        .Concat(saved.Depot is null ? [] : [saved.Depot])
        .Where(id => index.Find(id) < 0).Distinct();

    /// <summary>The part without whatever names an unknown id.</summary>
    public Part Resolve(SavedPart saved)
    {
        int[] sites = [.. saved.Sites.Select(id => index.Find(id)).Where(site => site >= 0)];
        Edge[] edges = [.. saved.Edges.Select(edge => new Edge(index.Find(edge.From), index.Find(edge.To)))
            .Where(edge => edge is { From: >= 0, To: >= 0 })];
        return new Part(sites, edges, DepotOf(saved, edges))
        {
            Weights = saved.Weights ?? NamedValues.None,
            EdgeIds = edges.Length == saved.Edges.Count ? saved.EdgeIds ?? [] : [],
        };
    }

    private int DepotOf(SavedPart saved, Edge[] edges) => model.Depots switch
    {
        [] => Part.NoDepot,
        _ when saved.Depot is not null && index.Find(saved.Depot) is >= 0 and int named => named,
        [int only] => only,
        _ => edges.SelectMany(edge => (int[])[edge.From, edge.To]).FirstOrDefault(model.Roles.IsDepot, Part.NoDepot),
    };
}
