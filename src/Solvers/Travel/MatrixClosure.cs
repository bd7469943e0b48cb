using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// In a matrix a link is the direct edge, except that a tree reaches its depot by the shortest path: the direct edge may
/// be missing or longer, and a tree may pass through other parts' sites.
/// </summary>
internal sealed class MatrixClosure(Model model, WeightedSum blend, MatrixInstance matrix) : MetricClosure(model, blend)
{
    private readonly DepotLinks? depotLinks = model is { HasDepot: true, Shape: Shape.Tree } ? new DepotLinks(model, blend) : null;

    public override double Length(int column, int a, int b) =>
        depotLinks?.Find(a, b) is ({ } tree, int far) ? tree.Length(column, far) : matrix.Weigh(column, a, b);

    public override void Expand(int a, int b, List<Edge> edges)
    {
        if (depotLinks?.Find(a, b).Tree is { } tree)
            tree.Expand(a, b, edges);
        else
            base.Expand(a, b, edges);
    }

    public override int[] Nearest(int[] sites, int count, int threads, bool incoming = false)
    {
        int[] nearest = new int[sites.Length * count];
        Array.Fill(nearest, -1);
        Threading.For(sites.Length, sites.Length < 1000 ? 1 : threads, from =>
        {
            Stop.ThrowIfCancellationRequested();
            var found = nearest.AsSpan(from * count, count);
            Span<double> lengths = stackalloc double[count];
            lengths.Fill(double.PositiveInfinity);

            // Starting from the next site spreads ties out, where the first few sites would take them all.
            for (int step = 1; step < sites.Length; step++)
            {
                int to = from + step - (from + step < sites.Length ? 0 : sites.Length), at = count - 1;
                var (row, column) = incoming ? (sites[to], sites[from]) : (sites[from], sites[to]);
                double length = Blend.At(matrix.Matrices, row * matrix.NodeCount + column);
                if (length >= lengths[at])
                    continue;
                for (; at > 0 && lengths[at - 1] > length; at--)
                    (lengths[at], found[at]) = (lengths[at - 1], found[at - 1]);
                lengths[at] = length;
                found[at] = to;
            }
        });
        return nearest;
    }
}
