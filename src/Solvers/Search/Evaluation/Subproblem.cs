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
    }

    public MetricClosure Closure { get; }

    public Model Model => Closure.Model;

    public IReadOnlyList<Part> Parts { get; }

    public Resources Resources { get; }

    /// <summary>The instance's node for each number.</summary>
    public int[] Nodes { get; }

    public int SiteCount { get; }

    /// <summary>A node's number; -1 for one outside the subproblem, and for <see cref="Part.NoDepot"/>.</summary>
    public int NumberOf(int node) => numbers.GetValueOrDefault(node, -1);

    /// <summary>The instance's node for a depot's number, with -1 for none.</summary>
    public int DepotNode(int depot) => depot < 0 ? Part.NoDepot : Nodes[depot];

    /// <summary>By their numbers; -1 where there is no depot.</summary>
    public int NearestDepot(int site) => nearestDepots[site];
}
