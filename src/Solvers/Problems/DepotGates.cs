using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// A district on a network must reach its depot without touching another's site. The first site on its way out is its own, so there
/// can be no more districts than there are sites that a depot reaches without passing one.
/// </summary>
internal static class DepotGates
{
    /// <summary>The number of those sites; or of all sites, unless the problem is one of districts from depots on a network.</summary>
    public static int Count(Model model)
    {
        if (model is not { Shape: Shape.District, HasDepot: true, Instance: NetworkInstance })
            return model.SiteCount;
        var graph = ((NetworkInstance)StreetNodes.Of(model).Instance).Graph;
        HashSet<int> reached = [.. model.Depots];
        for (Stack<int> open = new(model.Depots); open.TryPop(out int node);)
        {
            foreach (int next in graph.EndsOf(node))
            {
                if (reached.Add(next) && !model.Roles.IsSite(next))
                    open.Push(next);
            }
        }
        return reached.Count(model.Roles.IsSite);
    }

    /// <summary>"only 4 edges can be reached from the depot 'yard' without passing another".</summary>
    public static string Clause(Model model) =>
        $"only {Words.Count(Count(model), model.Noun)} can be reached from {ReasonText.Depots(model)} without passing another";
}
