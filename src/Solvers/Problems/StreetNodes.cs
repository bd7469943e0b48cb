using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>
/// Districts of streets as districts of nodes. Each street's own node is joined to its two junctions: at no cost if the street is to
/// be covered, since its length is counted at the site, and otherwise at its length. A connected set of streets is then a tree that
/// touches no other part's site, and the other way round, at the same weight. A walk of streets is a walk through those nodes that
/// weighs no more, so for paths and tours this is a relaxation.
/// </summary>
internal static class StreetNodes
{
    /// <summary>The model with the same nodes and sites, and no streets; any other than one of streets as it is.</summary>
    public static Model Of(Model model) => model.Streets is not { } streets ? model : model.Derive(typeof(StreetNodes), () =>
    {
        int[] usable = [.. streets.All.Except(model.IsDisjoint ? model.Skipped.Select(skipped => skipped.Site) : [])];
        var arcs = new Arcs(
            [.. usable.Select(street => streets.Ends(street).From), .. usable.Select(street => streets.Ends(street).To)],
            [.. usable, .. usable],
            [.. model.Instance.WeightColumns.Select((_, column) => Halves(usable, column))]);
        var network = new NetworkInstance(model.Instance.NodeIds, model.Instance.WeightColumns, arcs) { Layout = model.Instance.Layout };
        return model with
        {
            Instance = network,
            Streets = null,
            Problem = model.Problem with { CoverEdges = false, Directed = false },
            Weights = Array.ConvertAll(model.Weights, weight => weight with { Instance = network, Streets = null }),
            ChoosesArcs = false,
        };

        double[] Halves(int[] some, int column)
        {
            double[] halves = Array.ConvertAll(some, street => model.Roles.IsSite(street) ? 0 : streets.Length(column, street) / 2);
            return [.. halves, .. halves];
        }
    });

    /// <summary>The district of some streets: its own, and any others that join them up.</summary>
    public static Part District(Streets streets, int[] own, IEnumerable<int> others, int depot)
    {
        int[] all = [.. own, .. others];
        return new Part(own, Array.ConvertAll(all, streets.Ends), depot) { Streets = all };
    }

    /// <summary>The district of the streets that a tree passes.</summary>
    public static Part District(Streets streets, Part tree) => District(
        streets, [.. tree.Sites], tree.Edges.Select(edge => Math.Max(edge.From, edge.To)).Except(tree.Sites), tree.DepotNode);
}
