using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using static Coppice.Solvers.Exact.NodeSets;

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
    private int own;

    public WalkSearch(Model model, int depot, int[] columns, CancellationToken stop)
        : base(model, depot, columns, stop)
    {
        closed = model.Shape == Shape.Tour;
        mayPass = model.Instance is NetworkInstance;
        rest = Array.ConvertAll(Costs, costs => Rest(Transposed(mayPass ? ShortestPaths(costs) : costs)));
    }

    public override double Least(int column, int own)
    {
        double least = double.PositiveInfinity;
        for (int starts = Starts(own); starts != 0; starts &= starts - 1)
            least = Math.Min(least, rest[column][Visit(own, First(starts)) * NodeCount + First(starts)]);
        return least;
    }

    protected override void Search(int own)
    {
        this.own = own;
        entered.Clear();
        foreach (int start in Members(Starts(own)).OrderBy(start => rest[0][Visit(own, start) * NodeCount + start]))
            Extend(Visit(own, start), start, Of(start), new double[Costs.Length]);
    }

    private int Starts(int set) => Depot >= 0 ? Of(Depot) : closed ? set & -set : set;

    private int Unvisited(int set) => closed && Depot < 0 ? set & set - 1 : set;

    private int Visit(int set, int site) => set & ~(Unvisited(set) & Of(site));

    /// <param name="passed">The sites since the last new own site; coming back to one of them gains nothing.</param>
    private void Extend(int set, int at, int passed, ReadOnlySpan<double> loads)
    {
        if (Unvisited(set) == 0 && (!closed || Has(Starts(set), at)))
        {
            int[] stops = [.. Taken.Select(arc => arc.Edge.From), at];
            Keep([.. stops.Where(site => Has(own, site)).Distinct()], Taken, loads[0]);
            return;
        }
        if (!IsNewWayInto(set * NodeCount + at, loads))
            return;

        Span<double> after = stackalloc double[loads.Length], promise = stackalloc double[NodeCount];
        Span<int> choices = stackalloc int[NodeCount];
        int count = 0, open = mayPass ? (1 << NodeCount) - 1 & ~passed : Unvisited(set) == 0 ? Starts(set) : Unvisited(set);
        for (; open != 0; open &= open - 1)
        {
            int to = First(open), state = Visit(set, to) * NodeCount + to;
            if (Promise(loads, after, at, to, rest, state) is var estimate && double.IsFinite(estimate))
                (promise[count], choices[count++]) = (estimate, to);
        }
        promise[..count].Sort(choices[..count]);

        foreach (int to in choices[..count])
        {
            int left = Visit(set, to);
            foreach (var arc in Between(at, to))
            {
                if (!TryAdd(loads, after, arc, rest, left * NodeCount + to))
                    continue;
                Taken.Add(arc);
                Extend(left, to, Of(to) | (left == set ? passed : 0), after);
                Taken.RemoveAt(Taken.Count - 1);
            }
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

    private double[] Transposed(double[] costs) => [.. costs.Select((_, pair) => costs[pair % NodeCount * NodeCount + pair / NodeCount])];

    /// <param name="links">The cost from b to a at <c>a * NodeCount + b</c>, so that the costs of reaching one node lie together.</param>
    private double[] Rest(double[] links)
    {
        double[] costs = new double[NodeCount << NodeCount];
        for (int set = closed && Depot < 0 ? 1 : 0; set < 1 << NodeCount; set++)
        {
            if ((set & Of(Depot)) != 0)
                continue;
            var row = costs.AsSpan(set * NodeCount, NodeCount);
            if (Unvisited(set) != 0)
                row.Fill(double.PositiveInfinity);
            else if (closed)
                links.AsSpan(First(Starts(set)) * NodeCount, NodeCount).CopyTo(row);
            for (int open = Unvisited(set); open != 0; open &= open - 1)
            {
                int next = First(open);
                double onward = costs[(set & ~Of(next)) * NodeCount + next];
                for (int at = 0; at < row.Length; at++)
                    row[at] = double.MinNative(row[at], links[next * NodeCount + at] + onward);
            }
        }
        return costs;
    }

    private double[] ShortestPaths(double[] costs)
    {
        double[] paths = [.. costs];
        for (int via = 0; via < NodeCount; via++)
        {
            for (int pair = 0; pair < paths.Length; pair++)
                paths[pair] =
                    Math.Min(paths[pair], paths[pair / NodeCount * NodeCount + via] + paths[via * NodeCount + pair % NodeCount]);
        }
        return paths;
    }
}
