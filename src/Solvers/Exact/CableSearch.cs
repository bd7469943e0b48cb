using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>
/// The best layout of a few cables. Whether a tree may be laid depends on the others, so this is a branch and bound on whole layouts:
/// each site in turn is given its parent, the nearest first. With no depot, the root of a tree is its first site.
/// </summary>
internal sealed class CableSearch
{
    private const int MostSites = 10, MostNodes = 14;

    private readonly Model model;
    private readonly double tolerance;
    private readonly CancellationToken stop;
    private readonly Lattice lattice;
    private readonly int[] sites;

    /// <summary>By position in the sites: the cables to the parents that it may have. A root's is from itself.</summary>
    private readonly Edge[][] choices;

    /// <summary>By position: the least travel that the sites from there on add with their cables.</summary>
    private readonly double[] rest;

    private readonly Edge[] laid;

    /// <summary>By node: a parent that is a site, or -1; and for a site with none, the loads of all that hangs from it.</summary>
    private readonly int[] parents;
    private readonly double[][] loads;
    private readonly int[] room;
    private readonly int fewest, travel;
    private ObjectiveValue bestValue = ObjectiveValue.Worst with { Violation = 0 };
    private Edge[]? best;

    /// <param name="tolerance">The factor by which a part may be over a limit.</param>
    /// <param name="fewest">No cover has fewer parts.</param>
    public CableSearch(Model model, double tolerance, int fewest, CancellationToken stop)
    {
        this.model = model;
        this.tolerance = tolerance;
        this.fewest = fewest;
        this.stop = stop;
        travel = model.TravelIndex;
        lattice = Lattices.Of(model.Instance);
        sites = model.Sites;
        choices = Array.ConvertAll(sites, site => sites.Concat(model.Depots).Where(parent => parent != site || !model.HasDepot)
            .Where(parent => !Enumerable.Range(0, model.NodeCount).Any(node => lattice.IsInside(node, parent, site)))
            .OrderBy(parent => model.Travel.Of(parent, site)).Select(parent => new Edge(parent, site)).ToArray());
        rest = new double[sites.Length + 1];
        for (int at = sites.Length - 1; at >= 0; at--)
            rest[at] = rest[at + 1] + model.Travel.At(sites[at]) + choices[at].Take(1).Sum(cable => model.Travel.Of(cable.From, cable.To));
        laid = new Edge[sites.Length];
        parents = [.. Enumerable.Repeat(-1, model.NodeCount)];
        loads = [.. Enumerable.Range(0, model.NodeCount).Select(node => Array.ConvertAll(model.Weights, weight => weight.At(node)))];
        room = model.DepotLimits is { } limits ? [.. limits] : Array.ConvertAll(model.Depots, _ => int.MaxValue);
    }

    /// <summary>As <see cref="Steps.IAlgorithm.Needs"/>.</summary>
    public static string? Needs(Model model) => model.SiteCount <= MostSites && model.NodeCount <= MostNodes
        ? null
        : $"takes at most {MostSites} sites with --no-crossing, and {MostNodes} with the depots, not {model.SiteCount:N0} and {model.NodeCount:N0}";

    /// <summary>About how long <see cref="Best"/> takes where nothing prunes it but crossings, which is seldom.</summary>
    public static double EstimatedSeconds(Model model) => 1e-7 * Math.Pow(4.5 + model.Depots.Length, model.SiteCount);

    /// <summary>Null where there is no cover.</summary>
    public List<Part>? Best()
    {
        Extend(0, count: 0, heaviest: 0, total: 0);
        if (best is null)
            return null;
        var cables = best.ToDictionary(cable => cable.To);
        int RootOf(int site) => IsTop(cables[site]) ? site : RootOf(cables[site].From);
        return [.. sites.GroupBy(RootOf).Select(tree => new Part(
            tree.ToArray(),
            [.. tree.Select(site => cables[site]).Where(cable => cable.From != cable.To)],
            model.HasDepot ? cables[tree.Key].From : Part.NoDepot))];
    }

    private bool IsTop(Edge cable) => cable.From == cable.To || model.Roles.IsDepot(cable.From);

    private void Extend(int at, int count, double heaviest, double total)
    {
        var value = ObjectiveValue.Of(model.Objective, model.MaxParts, 0, Math.Max(count, fewest), heaviest, total + rest[at]);
        if (count > model.MaxParts || !value.Beats(bestValue))
            return;
        if (at == sites.Length)
        {
            if (FitsFleet())
                (bestValue, best) = (value, [.. laid]);
            return;
        }
        stop.ThrowIfCancellationRequested();
        foreach (var cable in choices[at])
        {
            if (!MayLay(at, cable))
                continue;
            laid[at] = cable;
            double[] before = [.. loads[TopOf(IsTop(cable) ? cable.To : cable.From)]];
            int top = Lay(cable);
            if (Fits(loads[top]))
                Extend(at + 1, count + (IsTop(cable) ? 1 : 0), Math.Max(heaviest, loads[top][0]), total + Added(cable));
            loads[top] = before;
            parents[cable.To] = -1;
            if (model.Roles.IsDepot(cable.From))
                room[model.Roles.DepotIndex(cable.From)]++;
        }
    }

    private double Added(Edge cable) => model.Weights[travel].Of(cable.From, cable.To) + model.Weights[travel].At(cable.To);

    private bool MayLay(int at, Edge cable)
    {
        if (model.Roles.IsDepot(cable.From) ? room[model.Roles.DepotIndex(cable.From)] == 0 : cable.From != cable.To && TopOf(cable.From) == cable.To)
            return false;

        // A root has no earlier site below it.
        if (cable.From == cable.To && sites.Take(at).Any(site => TopOf(site) == cable.To))
            return false;
        foreach (var other in laid.AsSpan(0, at))
        {
            if (lattice.Cross(cable.From, cable.To, other.From, other.To))
                return false;
        }
        return true;
    }

    /// <summary>Returns the top site of the tree that the cable is now in, which holds that tree's loads.</summary>
    private int Lay(Edge cable)
    {
        if (model.Roles.IsDepot(cable.From))
            room[model.Roles.DepotIndex(cable.From)]--;
        parents[cable.To] = IsTop(cable) ? -1 : cable.From;
        int top = TopOf(cable.To);
        for (int index = 0; index < model.Weights.Length; index++)
            loads[top][index] += model.Weights[index].Of(cable.From, cable.To) + (top == cable.To ? 0 : loads[cable.To][index]);
        return top;
    }

    private int TopOf(int site)
    {
        while (parents[site] >= 0)
            site = parents[site];
        return site;
    }

    private bool Fits(double[] sums)
    {
        Span<double> scaled = stackalloc double[sums.Length];
        for (int index = 0; index < sums.Length; index++)
            scaled[index] = sums[index] * (Tolerance.Cautious / tolerance);
        return model.Fits(scaled);
    }

    private bool FitsFleet() => model.Fleet is not { } fleet
        || laid.Where(IsTop).Select(cable => loads[cable.To][0]).OrderDescending().Zip(fleet).All(each => each.First <= each.Second * tolerance);
}
