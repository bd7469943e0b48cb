using Coppice.Solvers.Graphs.Matching;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>
/// K tours from a depot with the longest short (Frederickson, Hecht and Kim, 1978). Cut a Christofides tour of length L into K
/// stretches, the j-th ending at the last site within (j / K)(L - 2c) + c of the start, where c is the furthest that a site is
/// from the depot; close each through the depot. The ratio is 2.5 - 1/K, on a network or where the triangle inequality holds.
/// Half of a site's service goes on each link at it, which keeps both the inequality and every tour's weight.
/// </summary>
internal sealed class KTours : NamedAlgorithm
{
    public override string Name => "k-tours";

    /// <summary>Every shape, so that <see cref="Needs"/> can name all that is missing at once.</summary>
    public override Features Supports =>
        Features.Shapes | Features.Depot | Features.PartLimit | Features.MinimiseHeaviest | Features.Service | Features.ParallelArcs;

    public override string? Needs(Model model) =>
        model is not { Shape: Shape.Tour, HasDepot: true, Problem.Parts: not null } ? "needs the shape tour, a depot and a number of parts"
        : model.Bounded.Any() ? "takes no bound"
        : DenseClosure.Objection(model);

    public override double EstimatedSeconds(Model model) => DenseClosure.EstimatedSeconds(model);

    public override Built? Build(Model model, int threads, CancellationToken stop)
    {
        int depot = model.Depots[0];
        var closure = new DenseClosure(model, model.Main.Of);
        double[][] costs = Costs(model, closure, stop);
        int[] tour = [.. Christofides.Tour(costs, depot, stop), depot];
        double[] along = new double[tour.Length];
        for (int at = 1; at < tour.Length; at++)
            along[at] = along[at - 1] + costs[tour[at - 1]][tour[at]];

        int count = model.Problem.Parts!.Value;
        double furthest = costs[depot].Max(), stretch = (along[^1] - 2 * furthest) / count;
        List<Part> parts = [];
        foreach (var group in Enumerable.Range(1, tour.Length - 2)
            .GroupBy(at => stretch > 0 ? Math.Clamp(Math.Ceiling((along[at] - furthest) / stretch), 1, count) : 1, at => tour[at]))
        {
            stop.ThrowIfCancellationRequested();
            var routes = group.Prepend(depot).Zip(group.Append(depot), closure.Route).ToList();
            if (routes.Contains(null))
                return null;
            parts.Add(new Part(group.ToArray(), [.. routes.SelectMany(route => route!)], depot));
        }
        return new Built(parts, TriangleInequality.AllowsShortcuts(model.Main, DenseClosure.MostSites, stop) ? 2.5 - 1.0 / count : null);
    }

    /// <summary>A missing edge costs more than any tour of real ones.</summary>
    private static double[][] Costs(Model model, DenseClosure closure, CancellationToken stop)
    {
        double[][] costs = closure.Matrix([.. Enumerable.Range(0, model.NodeCount)], length => length, stop);
        double missing = (costs.Max(row => row.Where(double.IsFinite).Max()) + 1) * model.NodeCount;
        for (int a = 0; a < costs.Length; a++)
        {
            stop.ThrowIfCancellationRequested();
            for (int b = 0; b < costs.Length; b++)
                costs[a][b] = a == b ? 0 : Math.Min(costs[a][b], missing) + (model.Main.At(a) + model.Main.At(b)) / 2;
        }
        return costs;
    }
}
