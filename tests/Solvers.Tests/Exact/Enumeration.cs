using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Tests.Exact;

/// <summary>The optimum of a tiny problem, by listing every part and every division of the sites.</summary>
internal sealed class Enumeration(Model model)
{
    private readonly Dictionary<string, double> lightest = [];

    private readonly Edge[] edges = [..
        from a in Enumerable.Range(0, model.SiteCount)
        from b in Enumerable.Range(0, a)
        where double.IsFinite(model.Main.Of(a, b))
        select new Edge(a, b)];

    public double Optimum() => Divisions([.. Enumerable.Range(0, model.SiteCount).Where(site => site != model.Depot)])
        .Select(sets => sets.Select(Lightest).OrderDescending().ToList())
        .Where(loads => double.IsFinite(loads[0]) && loads.Count <= model.MostParts)
        .Where(loads => model.Fleet is null || loads.Zip(model.Fleet).All(pair => pair.First <= pair.Second * Weight.WorkingSlack))
        .Select(loads => model.Parts is null ? loads.Count : loads[0])
        .Append(double.PositiveInfinity).Min();

    private static IEnumerable<int[][]> Divisions(int[] sites) => sites is not [int first, .. var others] ? [[]] :
        from sets in Divisions(others)
        from index in Enumerable.Range(0, sets.Length + 1)
        select sets.Append([]).Select((set, at) => at == index ? [first, .. set] : set).Where(set => set.Length > 0).ToArray();

    private static IEnumerable<int[]> Orders(int[] sites) => sites.Length == 0 ? [[]] :
        sites.SelectMany(first => Orders([.. sites.Except([first])]).Select(rest => rest.Prepend(first).ToArray()));

    private double Lightest(int[] own)
    {
        string key = string.Join(' ', own);
        if (lightest.TryGetValue(key, out double known))
            return known;
        var shapes = model.Shape == Shape.Tree ? Trees(model.HasDepot ? [model.Depot, .. own] : own) : Orders(own).SelectMany(Walks);
        return lightest[key] = shapes.Select(links => model.Loads(new Part(own, links)))
            .Where(loads => model.Fits(loads)).Select(loads => loads[0]).Append(double.PositiveInfinity).Min();
    }

    private IEnumerable<Edge[]> Trees(int[] needed)
    {
        for (int choice = 0; choice < 1 << edges.Length; choice++)
        {
            Edge[] chosen = [.. edges.Where((_, index) => (choice >> index & 1) != 0)];
            var sets = new DisjointSets(model.SiteCount);
            if (chosen.All(edge => sets.Union(edge.From, edge.To)) && needed.All(site => sets.Find(site) == sets.Find(needed[0])))
                yield return chosen;
        }
    }

    private IEnumerable<Edge[]> Walks(int[] order)
    {
        int[] stops = model.HasDepot ? [model.Depot, .. order] : order;
        if (model.Shape == Shape.Tour)
            stops = [.. stops, stops[0]];
        IEnumerable<Edge[]> walks = [[]];
        foreach (var (start, end) in stops.Zip(stops.Skip(1)))
        {
            var routes = Routes(start, end, [start]).ToList();
            walks = walks.SelectMany(walk => routes.Select(route => walk.Concat(route).ToArray()));
        }
        return walks;
    }

    /// <summary>Every route that meets no site twice; off a network, the direct edge.</summary>
    private IEnumerable<Edge[]> Routes(int start, int end, int[] met) =>
        start == end ? [[]] : model.Instance is not NetworkInstance ? [[new Edge(start, end)]] :
        from next in Enumerable.Range(0, model.SiteCount).Except(met)
        where double.IsFinite(model.Main.Of(start, next))
        from rest in Routes(next, end, [.. met, next])
        select rest.Prepend(new Edge(start, next)).ToArray();
}
