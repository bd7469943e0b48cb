using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using static Coppice.Solvers.Exact.SiteSets;

namespace Coppice.Solvers.Exact;

/// <summary>
/// Paths and tours: straight from one own site to the next, or on a network along real edges and past any site.
/// A state is where the walk stands and the set still to visit. A tour with no depot starts at the first site of its set, which
/// stays in the set to say where the tour must end.
/// </summary>
internal sealed class WalkSearch : PartSearch
{
    private readonly bool closed, mayPass;

    /// <summary>By column, the least cost of finishing from each state (Held and Karp's recurrence).</summary>
    private readonly double[][] rest;

    /// <summary>The loads with which each state was last entered.</summary>
    private readonly Dictionary<int, double[]> entered = [];
    private readonly List<Edge> edges = [];
    private int own;

    public WalkSearch(Model model, int[] columns, CancellationToken stop)
        : base(model, columns, stop)
    {
        (closed, mayPass) = (model.Shape == Shape.Tour, model.Instance is NetworkInstance);
        rest = Array.ConvertAll(Costs, costs => Rest(mayPass ? ShortestRoutes(costs) : costs));
    }

    public override double Least(int column, int own)
    {
        double least = double.PositiveInfinity;
        for (int starts = Starts(own); starts != 0; starts &= starts - 1)
            least = Math.Min(least, rest[column][Visit(own, First(starts)) * SiteCount + First(starts)]);
        return least;
    }

    protected override void Search(int own)
    {
        this.own = own;
        entered.Clear();
        foreach (int start in Sites(Starts(own)).OrderBy(start => rest[0][Visit(own, start) * SiteCount + start]))
            Extend(Visit(own, start), start, Of(start), new double[Costs.Length]);
    }

    private int Starts(int set) => Model.HasDepot ? Of(Model.Depot) : closed ? set & -set : set;

    private int Unvisited(int set) => closed && !Model.HasDepot ? set & set - 1 : set;

    private int Visit(int set, int site) => set & ~(Unvisited(set) & Of(site));

    /// <param name="passed">The sites since the last new own site; coming back to one of them gains nothing.</param>
    private void Extend(int set, int at, int passed, ReadOnlySpan<double> loads)
    {
        if (Unvisited(set) == 0 && (!closed || Has(Starts(set), at)))
        {
            int[] stops = [.. edges.Select(edge => edge.From), at];
            Keep(new Part([.. stops.Where(site => Has(own, site)).Distinct()], edges.ToArray()), loads[0]);
            return;
        }
        if (!IsNewWayInto(set * SiteCount + at, loads))
            return;

        Span<double> after = stackalloc double[loads.Length], promise = stackalloc double[SiteCount];
        Span<int> choices = stackalloc int[SiteCount];
        int count = 0, open = mayPass ? (1 << SiteCount) - 1 & ~passed : Unvisited(set) == 0 ? Starts(set) : Unvisited(set);
        for (; open != 0; open &= open - 1)
        {
            int to = First(open), state = Visit(set, to) * SiteCount + to;
            if (TryAdd(loads, after, new Edge(at, to), rest, state))
                (promise[count], choices[count++]) = (after[0] + rest[0][state], to);
        }
        promise[..count].Sort(choices[..count]);

        foreach (int to in choices[..count])
        {
            int left = Visit(set, to);
            if (!TryAdd(loads, after, new Edge(at, to), rest, left * SiteCount + to))
                continue;
            edges.Add(new Edge(at, to));
            Extend(left, to, Of(to) | (left == set ? passed : 0), after);
            edges.RemoveAt(edges.Count - 1);
        }
    }

    /// <summary>False if the state has been entered with loads that were no heavier in any column.</summary>
    private bool IsNewWayInto(int state, ReadOnlySpan<double> loads)
    {
        if (!entered.TryGetValue(state, out double[]? before))
            return entered.TryAdd(state, loads.ToArray());
        for (int column = 0; column < loads.Length; column++)
        {
            if (loads[column] < before[column])
                return loads.TryCopyTo(before);
        }
        return false;
    }

    private double[] Rest(double[] links)
    {
        double[] costs = new double[SiteCount << SiteCount];
        for (int set = closed && !Model.HasDepot ? 1 : 0; set < 1 << SiteCount; set++)
        {
            if ((set & Of(Model.Depot)) != 0)
                continue;
            var row = costs.AsSpan(set * SiteCount, SiteCount);
            if (Unvisited(set) != 0)
                row.Fill(double.PositiveInfinity);
            else if (closed)
                links.AsSpan(First(Starts(set)) * SiteCount, SiteCount).CopyTo(row);
            for (int open = Unvisited(set); open != 0; open &= open - 1)
            {
                int next = First(open);
                double onward = costs[(set & ~Of(next)) * SiteCount + next];
                for (int at = 0; at < row.Length; at++)
                    row[at] = double.MinNative(row[at], links[next * SiteCount + at] + onward);
            }
        }
        return costs;
    }

    private double[] ShortestRoutes(double[] costs)
    {
        double[] routes = [.. costs];
        for (int via = 0; via < SiteCount; via++)
        {
            for (int pair = 0; pair < routes.Length; pair++)
                routes[pair] =
                    Math.Min(routes[pair], routes[pair / SiteCount * SiteCount + via] + routes[via * SiteCount + pair % SiteCount]);
        }
        return routes;
    }
}
