using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>Between points, a link is the straight edge.</summary>
internal sealed class PointClosure(Model model, WeightedSum blend) : MetricClosure(model, blend)
{
    private readonly PointInstance points = (PointInstance)model.Instance;

    public override double Length(int column, int a, int b) => a == b ? 0 : points.Distance(a, b);

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        Stop.ThrowIfCancellationRequested();
        var tree = new KdTree(points.Space, threads, sites);
        int[] byPlace = PointSearch.For(points.Space).Nearest(tree, count, threads), nearest = new int[byPlace.Length];
        for (int place = 0; place < sites.Length; place++)
        {
            for (int rank = 0; rank < count; rank++)
            {
                int other = byPlace[place * count + rank];
                nearest[tree.Points[place].Index * count + rank] = other < 0 ? -1 : tree.Points[other].Index;
            }
        }
        return nearest;
    }

    protected override int[] FindNearestDepots() =>
        Model.Depots.Length <= NearestSource.FewSources ? base.FindNearestDepots() : NearestSource.OfEach(points.Space, Model.Depots);
}
