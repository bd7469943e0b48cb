using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Verification;

/// <summary>Checks that a part's edges make the tree, path or tour that it should be.</summary>
internal sealed class ShapeCheck(Model model)
{
    /// <summary>By node: a node that it is joined to in the tree that is being checked.</summary>
    private readonly int[] links = new int[model.Shape.IsRoute() ? 0 : model.NodeCount];

    /// <summary>What is wrong, to follow "Part 3"; or null.</summary>
    public string? Fault(Part part) =>
        part.Sites.IsEmpty ? "has no site"
        : model.HasDepot && part.Depot is null ? "has no depot"
        : model.HasDepot && !model.Roles.IsDepot(part.DepotNode) ? $"starts from '{Id(part.DepotNode)}', which is not a depot that may have parts"
        : !model.Shape.IsRoute() ? model.Streets is null ? TreeFault(part) : StreetDistrictCheck.Fault(model, part)
        : model.Streets is not null ? StreetWalkFault(part)
        : WalkFault(part);

    private string Id(int site) => model.Instance.Ids[site];

    private string? TreeFault(Part part)
    {
        int anchor = model.HasDepot ? part.DepotNode : part.Sites[0];
        links[anchor] = anchor;
        foreach (int site in part.Sites)
            links[site] = site;
        foreach (var (from, to) in part.Edges)
            (links[from], links[to]) = (from, to);
        foreach (var (from, to) in part.Edges)
        {
            int a = Leader(from), b = Leader(to);
            if (a == b)
                return $"has a cycle through '{Id(from)}' and '{Id(to)}'";
            links[b] = a;
        }

        int leader = Leader(anchor);
        foreach (int site in part.Sites)
        {
            if (Leader(site) != leader)
                return $"does not join '{Id(site)}' to '{Id(anchor)}'";
        }
        foreach (var (from, to) in part.Edges)
        {
            if (Leader(from) != leader)
                return $"has an edge from '{Id(from)}' to '{Id(to)}' that is apart from its tree";
        }
        return null;
    }

    private int Leader(int site)
    {
        while (links[site] != site)
            site = links[site] = links[links[site]];
        return site;
    }

    private string? WalkFault(Part part)
    {
        List<int> stops = model.HasDepot ? [part.DepotNode, .. part.Sites] : [.. part.Sites];
        if (model.Shape == Shape.Tour && (stops.Count > 1 || !part.Edges.IsEmpty))
            stops.Add(stops[0]);

        bool mayPass = model.Instance is NetworkInstance;
        int at = stops[0], reached = 1;
        foreach (var (from, to) in part.Edges)
        {
            if (from != at)
                return $"is at '{Id(at)}', but its next edge starts from '{Id(from)}'";
            at = to;
            if (reached < stops.Count && at == stops[reached])
                reached++;
            else if (!mayPass)
                return $"goes to '{Id(at)}', which is not its next site";
        }
        return reached < stops.Count ? $"does not go on from '{Id(stops[reached - 1])}' to '{Id(stops[reached])}'"
            : at != stops[^1] ? $"ends at '{Id(at)}', not at '{Id(stops[^1])}'"
            : null;
    }

    /// <summary>Whether each edge is the street that it claims to be, in a direction that is allowed, is checked with the weights.</summary>
    private string? StreetWalkFault(Part part)
    {
        int start = model.HasDepot ? part.DepotNode : part.Edges.FirstOrDefault().From, at = start;
        foreach (var (from, to) in part.Edges)
        {
            if (from != at)
                return $"is at '{Id(at)}', but its next edge starts from '{Id(from)}'";
            at = to;
        }
        int served = part.Serving().Count(serves => serves);
        return served < part.Sites.Length
            ? $"does not travel the edge '{Id(part.Sites[served])}'" + (served > 0 ? $" after '{Id(part.Sites[served - 1])}'" : "")
            : model.Shape == Shape.Tour && at != start ? $"ends at '{Id(at)}', not at '{Id(start)}'" : null;
    }
}
