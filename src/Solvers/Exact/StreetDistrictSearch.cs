using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>Districts of streets: of all the sets of streets that need not be covered, the lightest that joins a district's own up.</summary>
internal sealed class StreetDistrictSearch : IPartSearch
{
    /// <summary>The most streets to cover, and the most in all.</summary>
    private const int MostSites = 14, MostStreets = 18;

    private readonly Model model;
    private readonly Streets streets;
    private readonly int depot;
    private readonly int[] columns, optional;
    private readonly CancellationToken stop;

    /// <summary>For each site, and then for each optional street: its junctions as a bit mask, in which the depot is bit 0.</summary>
    private readonly long[] junctions;

    public StreetDistrictSearch(Model model, int depot, int[] columns, CancellationToken stop)
    {
        this.model = model;
        this.depot = depot;
        this.columns = columns;
        this.stop = stop;
        streets = model.Streets!;
        optional = [.. streets.All.Except(model.Sites).Except(model.Skipped.Select(skipped => skipped.Site))];
        var numbers = new Renumbering([depot]);
        junctions = [.. model.Sites.Concat(optional).Select(streets.Ends).Select(ends => 1L << numbers.Of(ends.From) | 1L << numbers.Of(ends.To))];
    }

    /// <summary>As <see cref="Steps.IAlgorithm.Needs"/>.</summary>
    public static string? Needs(Model model) => model.SiteCount <= MostSites && model.Streets!.Count <= MostStreets
        ? null
        : $"takes districts of at most {MostSites} edges to cover among {MostStreets}, not {model.SiteCount:N0} among {model.Streets!.Count:N0}";

    /// <summary>About how long the sets of all the sites take, from one depot.</summary>
    public static double EstimatedSeconds(Model model) => 2e-7 * Math.Pow(2, model.Streets!.Count);

    public double Least(int column, int own) => Joining(own).Select(set => Cost(column, set)).DefaultIfEmpty(double.PositiveInfinity).Min();

    public (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps)
    {
        double[] caps = [.. columnCaps];
        int best = Joining(own).Where(set => caps.Index().All(cap => Cost(cap.Index, set) <= cap.Item)).DefaultIfEmpty(-1).MinBy(set => Cost(0, set));
        int[] sites = Array.ConvertAll(NodeSets.Members(own), bit => model.Sites[bit]);
        return best < 0 ? null : (StreetNodes.District(streets, sites, NodeSets.Members(best).Select(bit => optional[bit]), depot), Cost(0, best));
    }

    /// <summary>
    /// The sets of optional streets with which some own ones are connected, and hold the depot; only the empty set if that will do.
    /// </summary>
    private IEnumerable<int> Joining(int own)
    {
        stop.ThrowIfCancellationRequested();
        return IsConnected(own) ? [0] : Enumerable.Range(0, 1 << optional.Length).Where(set => IsConnected(own | set << model.SiteCount));
    }

    private bool IsConnected(int set)
    {
        long reached = depot == Part.NoDepot ? junctions[NodeSets.First(set)] : 1;
        for (int before = 0; set != 0 && set != before;)
        {
            for (int left = before = set; left != 0; left &= left - 1)
            {
                if ((junctions[NodeSets.First(left)] & reached) == 0)
                    continue;
                reached |= junctions[NodeSets.First(left)];
                set ^= left & -left;
            }
        }
        return set == 0;
    }

    private double Cost(int column, int set)
    {
        double cost = 0;
        for (int bit = 0; bit < optional.Length; bit++)
            cost += NodeSets.Has(set, bit) ? streets.Length(columns[column], optional[bit]) : 0;
        return cost;
    }
}
