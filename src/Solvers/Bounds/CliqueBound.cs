using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>
/// Two sites conflict if no part can own both. Sites that all conflict with each other, a clique, each need a part of their own. And
/// of any K + 1 sites, two share one of K parts, which then weighs at least what the cheapest pair does. Both sets are chosen greedily.
/// </summary>
internal sealed class CliqueBound : ITightBound
{
    public Features Supports => Features.Shapes | Features.MinimiseCount | Features.MinimiseHeaviest | Features.Depots
        | (Features.Limits & ~Features.MainWeightOnSites) | Features.OptionalNodes;

    public double Share => 0.15;

    public double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop)
    {
        var model = quick.Model;
        var distances = Array.ConvertAll(quick.Profiles, profile => profile.Weight.IsOnEdges ? new ShortestDistances(profile.Weight) : null);

        // Each site that is chosen costs one search for each weight.
        double affordable = effort / distances.Sum(each => (each?.Seconds ?? 0) + 2e-8 * model.NodeCount) - 1;
        bool counting = model.Objective == Objective.Count;
        if (affordable <= (counting ? known : model.MaxParts))
            return 0;
        double[] outwards = quick.Main.FromDepot ?? distances[0]!.From(model.Sites[0]);
        int outermost = model.Sites.MaxBy(site => outwards[site]);
        return counting
            ? CliqueSize(quick, distances, outermost, Math.Min(affordable, upperBound), stop)
            : CheapestPair(quick.Main, distances[0]!, outermost, stop);
    }

    /// <summary>Takes the site nearest to the first among those that conflict with all the chosen, which packs them closely.</summary>
    private static int CliqueSize(QuickBounds quick, ShortestDistances?[] distances, int first, double most, CancellationToken stop)
    {
        var limits = Array.ConvertAll(quick.Profiles, profile => quick.LimitsOf(profile));
        bool mustMeetOne = quick.Model is { IsWeak: true, SiteCap: null };
        double[] order = distances[0]!.From(first);
        List<int> open = [.. quick.Model.Sites.OrderBy(site => order[site])];
        int count = 0;
        for (; open.Count > 0 && count < most && !stop.IsCancellationRequested; count++)
        {
            int chosen = open[0];
            double[]?[] away = Array.ConvertAll(distances, each => each?.From(chosen));
            open.RemoveAll(site => site == chosen || MayShare(chosen, site, away));
        }
        return count;

        bool MayShare(int a, int b, double[]?[] away)
        {
            bool meetsOne = !mustMeetOne;
            foreach (var (index, profile) in quick.Profiles.Index())
            {
                double load = profile.Together(a, b, away[index]?[b] ?? 0);
                if (load > limits[index].Largest || double.IsInfinity(load))
                    return false;
                meetsOne |= profile.Weight is { IsBounded: true, IsCapacity: false } && load <= profile.Weight.Bound * Tolerance.Generous;
            }
            return meetsOne;
        }
    }

    /// <summary>Takes each time the site that is dearest to pair with any of the chosen, until there are K + 1.</summary>
    private static double CheapestPair(WeightProfile main, ShortestDistances distances, int chosen, CancellationToken stop)
    {
        const double taken = -1;
        var model = main.Model;
        double[] cheapest = [.. Enumerable.Range(0, model.NodeCount).Select(node => model.Roles.IsSite(node) ? double.MaxValue : taken)];
        for (int count = 0; count < model.MaxParts; count++)
        {
            if (stop.IsCancellationRequested)
                return 0;
            double[] away = distances.From(chosen);
            for (int node = 0; node < cheapest.Length; node++)
                cheapest[node] = node == chosen ? taken : Math.Min(cheapest[node], main.Together(chosen, node, away[node]));
            chosen = Array.IndexOf(cheapest, cheapest.Max());
        }
        return cheapest[chosen] is > 0 and < double.MaxValue ? cheapest[chosen] : 0;
    }
}
