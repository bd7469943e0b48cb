using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Edges;

/// <summary>The optimum by trying every division, depot, order, direction and simple path between two streets.</summary>
internal sealed class StreetEnumeration(Model model)
{
    private readonly Dictionary<(int, int), List<double[]>> paths = [];
    private readonly Dictionary<(int, string), double> lightest = [];

    public double Optimum() => Divide(model.Sites, []);

    private static double[] Sum(double[] a, double[] b) => [.. a.Zip(b, (x, y) => x + y)];

    private double Divide(int[] left, List<(int Depot, double Weight)> parts)
    {
        if (left.Length == 0)
            return Value(parts);
        return (
            from set in Enumerable.Range(0, 1 << (left.Length - 1))
            let own = left.Where((_, index) => index == 0 || (set >> (index - 1) & 1) == 1).ToArray()
            from depot in model.Depots.DefaultIfEmpty(-1)
            select Divide([.. left.Except(own)], [.. parts, (depot, Lightest(depot, own))])).Min();
    }

    private double Value(List<(int Depot, double Weight)> parts)
    {
        double[] weights = [.. parts.Select(part => part.Weight).OrderDescending()];
        bool fits = double.IsFinite(weights[0]) && parts.Count <= model.MaxParts
            && weights.Zip(model.Fleet ?? []).All(each => each.First <= each.Second * Tolerance.Factor)
            && model.Depots.Zip(model.DepotLimits ?? []).All(each => parts.Count(part => part.Depot == each.First) <= each.Second);
        return fits ? model.Objective.Of(parts.Count, weights[0], weights.Sum()) : double.PositiveInfinity;
    }

    private double Lightest(int depot, int[] own)
    {
        var key = (depot, string.Join(' ', own));
        if (lightest.TryGetValue(key, out double known))
            return known;
        double[] served = Array.ConvertAll(model.Weights, weight => own.Sum(weight.At));
        IEnumerable<int> starts = depot >= 0 ? [depot] : own.SelectMany(Ways).Select(way => way.From).Distinct();
        return lightest[key] = starts.Min(start => Finish(start, start, own, served));
    }

    private double Finish(int start, int at, int[] left, double[] loads)
    {
        var outcomes = left.Length == 0
            ? Paths(at, model.Shape == Shape.Tour ? start : at).Select(path => Sum(loads, path)).Where(all => model.Fits(all)).Select(all => all[0])
            : from street in left
              from way in Ways(street)
              from path in Paths(at, way.From)
              select Finish(start, way.To, [.. left.Except([street])], Sum(loads, path));
        return outcomes.DefaultIfEmpty(double.PositiveInfinity).Min();
    }

    private IEnumerable<Edge> Ways(int street) => ((Edge[])[model.Streets!.Ends(street), model.Streets.Ends(street).Reversed])
        .Distinct().Where(way => model.Streets.Leads(street, way, model.Problem.Directed));

    private List<double[]> Paths(int from, int to) =>
        paths.GetValueOrDefault((from, to)) ?? (paths[(from, to)] = [.. Onward([from], to)]);

    private IEnumerable<double[]> Onward(int[] walk, int to) => walk[^1] == to
        ? [new double[model.Weights.Length]]
        : from street in model.Streets!.All
          from way in Ways(street)
          where way.From == walk[^1] && !walk.Contains(way.To)
          from rest in Onward([.. walk, way.To], to)
          select Sum(rest, Array.ConvertAll(model.Weights, weight => weight.IsOnEdges ? model.Streets.Length(weight.Column, street) : 0));
}
