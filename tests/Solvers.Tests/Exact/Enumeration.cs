using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Exact;

/// <summary>The optimum of a tiny problem, by listing every part, every division of the sites and every choice of depots.</summary>
internal sealed class Enumeration(Model model)
{
    private readonly Dictionary<string, double> lightest = [];

    public double Optimum() => (
        from sets in Divisions(model.Sites)
        where sets.Length <= model.MaxParts
        from depots in Product([.. sets.Select(_ => model.Depots.DefaultIfEmpty(-1).ToArray())])
        where model.DepotLimits is null || model.Depots.Zip(model.DepotLimits).All(depot => depots.Count(each => each == depot.First) <= depot.Second)
        let loads = sets.Zip(depots, Lightest).OrderDescending().ToList()
        where double.IsFinite(loads[0])
        where model.Fleet is null || loads.Zip(model.Fleet).All(pair => pair.First <= pair.Second * Tolerance.Factor)
        select model.Objective.Of(loads.Count, loads[0], loads.Sum())).Append(double.PositiveInfinity).Min();

    private static IEnumerable<int[][]> Divisions(int[] sites) => sites is not [int first, .. var others] ? [[]] :
        from sets in Divisions(others)
        from index in Enumerable.Range(0, sets.Length + 1)
        select sets.Append([]).Select((set, at) => at == index ? [first, .. set] : set).Where(set => set.Length > 0).ToArray();

    private static IEnumerable<int[]> Orders(int[] sites) => sites.Length == 0 ? [[]] :
        sites.SelectMany(first => Orders([.. sites.Except([first])]).Select(rest => rest.Prepend(first).ToArray()));

    /// <summary>Every way to take one item from each list.</summary>
    private static IEnumerable<T[]> Product<T>(T[][] lists) => lists is not [var first, .. var others] ? [[]] :
        from rest in Product(others)
        from item in first
        select rest.Prepend(item).ToArray();

    /// <summary>The least main weight of a part that meets the limits.</summary>
    private double Lightest(int[] own, int depot)
    {
        string key = $"{depot}: {string.Join(' ', own)}";
        if (lightest.TryGetValue(key, out double known))
            return known;
        int[] start = depot < 0 ? [] : [depot];
        var totals = !model.Shape.IsRoute()
            ? Trees([.. start, .. own]).SelectMany(edges => Sums(edges.Select(Arcs)))
            : Orders(own).SelectMany(order => Walks([.. start, .. order]));
        double Load(Weight weight, double[] total) => own.Sum(weight.At) + (weight.IsOnEdges ? weight.Factor * total[weight.Column] : 0);
        return lightest[key] = totals.Select(total => Array.ConvertAll(model.Weights, weight => Load(weight, total)))
            .Where(loads => model.Fits(loads)).Select(loads => loads[0]).Append(double.PositiveInfinity).Min();
    }

    /// <summary>The sums of one vector of weights from each list, less those that another sum is as light as in every weight.</summary>
    private double[][] Sums(IEnumerable<double[][]> lists) => lists.Aggregate(
        (double[][])[new double[model.Instance.Weights.Count]],
        (sums, list) => Undominated(from sum in sums from next in list select sum.Zip(next, (a, b) => a + b).ToArray()));

    private static double[][] Undominated(IEnumerable<double[]> vectors)
    {
        List<double[]> kept = [];
        foreach (double[] vector in vectors.OrderBy(vector => vector.Sum()))
        {
            if (!kept.Exists(other => other.Zip(vector).All(pair => pair.First <= pair.Second)))
                kept.Add(vector);
        }
        return [.. kept];
    }

    /// <summary>The weights of each way along an edge. Those of a directed network are read straight off its list of arcs.</summary>
    private double[][] Arcs(Edge edge) => model.Instance switch
    {
        NetworkInstance { IsDirected: true, Arcs: var arcs } => [.. Enumerable.Range(0, arcs.Count)
            .Where(arc => (arcs.From[arc], arcs.To[arc]) == (edge.From, edge.To))
            .Select(arc => Array.ConvertAll(arcs.Weights, values => values[arc]))],
        NetworkInstance network when model.Columns.Count() > 1 => [.. network.Choices.Between(edge.From, edge.To).Select(choice => choice.Weights)],
        var instance => [[.. instance.Weights.Select((_, column) => instance.Weigh(column, edge.From, edge.To))]],
    };

    private IEnumerable<Edge[]> Trees(int[] needed)
    {
        bool MayTouch(int node) => model.Shape == Shape.Tree || needed.Contains(node) || !model.Roles.IsSite(node);
        Edge[] edges = [..
            from a in Enumerable.Range(0, model.NodeCount)
            from b in Enumerable.Range(0, a)
            where double.IsFinite(model.Travel.Of(a, b)) && MayTouch(a) && MayTouch(b)
            select new Edge(a, b)];
        for (int choice = 0; choice < 1 << edges.Length; choice++)
        {
            Edge[] chosen = [.. edges.Where((_, index) => (choice >> index & 1) != 0)];
            var sets = new DisjointSets(model.NodeCount);
            if (chosen.All(edge => sets.Union(edge.From, edge.To)) && needed.All(site => sets.Find(site) == sets.Find(needed[0])))
                yield return chosen;
        }
    }

    /// <summary>What a walk through these stops can weigh.</summary>
    private double[][] Walks(int[] stops)
    {
        if (model.Shape == Shape.Tour)
            stops = [.. stops, stops[0]];
        return Sums(stops.Zip(stops.Skip(1), (start, end) => Undominated(Paths(start, end, [start]).SelectMany(path => Sums(path.Select(Arcs))))));
    }

    /// <summary>Every path that meets no node twice; off a network, the direct edge.</summary>
    private IEnumerable<Edge[]> Paths(int start, int end, int[] met) =>
        start == end ? [[]] : model.Instance is not NetworkInstance ? [[new Edge(start, end)]] :
        from next in Enumerable.Range(0, model.NodeCount).Except(met)
        where double.IsFinite(model.Travel.Of(start, next))
        from rest in Paths(next, end, [.. met, next])
        select rest.Prepend(new Edge(start, next)).ToArray();
}
