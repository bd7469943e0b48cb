using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Forests;

/// <summary>
/// About how much of a tree each site takes up, for constructions that share the sites out before they join them. A site counts with
/// half of each of its edges in a spanning forest, in the one weight that is likeliest to decide.
/// </summary>
internal sealed class SiteShares
{
    private readonly Model model;

    /// <summary>By node.</summary>
    private readonly double[] amounts;

    public SiteShares(Model model, Forest forest)
    {
        this.model = model;
        var limited = model.Weights.Where(weight => double.IsFinite(LimitOf(weight))).Select(weight => (Weight: weight, Amounts: AmountsOf(weight)))
            .OrderBy(each => each.Amounts.Sum() / Math.Max(LimitOf(each.Weight), double.Epsilon)).ToList();
        var (deciding, ofSites) = model.Objective == Objective.Heaviest || limited.Count == 0 ? (model.Main, AmountsOf(model.Main))
            : model.Any ? limited[0] : limited[^1];

        // Every site takes a little, so that those which weigh nothing are shared out too.
        double least = ofSites.Sum() is > 0 and double sum ? 1e-12 * sum / model.SiteCount : 1e-300;
        amounts = Array.ConvertAll(ofSites, amount => amount + least);
        Full = model.Objective == Objective.Heaviest ? model.Sites.Sum(Of) / model.MaxParts : LimitOf(deciding);

        double[] AmountsOf(Weight weight)
        {
            double[] each = [.. Enumerable.Range(0, model.NodeCount).Select(weight.At)];
            foreach (var (from, to) in forest.Edges)
            {
                double half = model.Roles.IsSite(from) && model.Roles.IsSite(to) ? weight.Of(from, to) / 2 : 0;
                each[from] += half;
                each[to] += half;
            }
            return each;
        }
    }

    /// <summary>What a full part holds; it may be infinite.</summary>
    public double Full { get; }

    public double Of(int site) => amounts[site];

    /// <summary>The fewest parts that hold an amount; or one, where parts are to be even and their number is given.</summary>
    public int PartsFor(double amount) =>
        model.Objective == Objective.Heaviest ? 1 : (int)Math.Clamp(Math.Ceiling(amount / Full - 1e-6), 1, model.SiteCount);

    private double LimitOf(Weight weight) =>
        ReferenceEquals(weight, model.Main) && model.Fleet is { } fleet ? Math.Min(weight.Bound, fleet.Average()) : weight.Bound;
}
