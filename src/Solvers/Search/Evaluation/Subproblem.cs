using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// Some parts of a cover, to be searched on their own. The search knows their sites by numbers from zero, given part by part, and the
/// model's depots by the numbers after those.
/// </summary>
internal sealed class Subproblem
{
    private readonly Dictionary<int, int> numbers;
    private readonly int[] nearestDepots;

    /// <param name="resources">What these parts may use.</param>
    public Subproblem(MetricClosure closure, IReadOnlyList<Part> parts, Resources resources)
    {
        Closure = closure;
        Parts = parts;
        Resources = resources;
        Nodes = [.. parts.SelectMany(part => part.Sites), .. Model.Depots];
        SiteCount = Nodes.Length - Model.Depots.Length;
        numbers = new Dictionary<int, int>(Nodes.Length);
        foreach (int node in Nodes)
            numbers[node] = numbers.Count;
        nearestDepots = Array.ConvertAll(Nodes[..SiteCount], site => NumberOf(closure.NearestDepot(site)));
        Stops = Nodes;
        Turns = new Turns(null, Nodes.Length);
        if (closure is not StreetClosure streets)
            return;

        int[] served = [.. parts.SelectMany(streets.StopsOf)];
        Stops = [.. served, .. Model.Depots, .. served.Select(streets.Turned)];
        int[] opposites = [.. Enumerable.Range(-1, Stops.Length + 1)];
        foreach (int site in Enumerable.Range(0, SiteCount).Where(site => Stops[site] != Stops[site + Nodes.Length]))
            (opposites[site + 1], opposites[site + Nodes.Length + 1]) = (site + Nodes.Length, site);
        Turns = new Turns(opposites, Nodes.Length);
    }

    public MetricClosure Closure { get; }

    public Model Model => Closure.Model;

    public IReadOnlyList<Part> Parts { get; }

    public Resources Resources { get; }

    /// <summary>The instance's node for each number.</summary>
    public int[] Nodes { get; }

    /// <summary>What the closure calls each stop. A street that is not turned is in the direction that its part serves it.</summary>
    public int[] Stops { get; }

    public Turns Turns { get; }

    public int SiteCount { get; }

    /// <summary>A node's number; -1 for one outside the subproblem, and for <see cref="Part.NoDepot"/>.</summary>
    public int NumberOf(int node) => numbers.GetValueOrDefault(node, -1);

    /// <summary>The instance's node for a depot's number, with -1 for none.</summary>
    public int DepotNode(int depot) => depot < 0 ? Part.NoDepot : Nodes[depot];

    /// <summary>By their numbers; -1 where there is no depot.</summary>
    public int NearestDepot(int site) => nearestDepots[site];
}
