using Coppice.Solvers.Problems;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Evaluation;

/// <summary>
/// Some parts of a cover, to be searched on their own. Their sites are numbered from zero, part by part, and the depot
/// comes after them.
/// </summary>
internal sealed class Subproblem
{
    private readonly Dictionary<int, int> numbers;

    /// <param name="stock">The fleet's bounds that these parts may use, largest first; or null.</param>
    public Subproblem(MetricClosure closure, IReadOnlyList<Part> parts, double[]? stock)
    {
        (MetricClosure, Parts, Stock) = (closure, parts, stock);
        int[] own = [.. parts.SelectMany(part => part.Sites)];
        SiteCount = own.Length;
        Sites = Model.HasDepot ? [.. own, Model.Depot] : own;
        numbers = new Dictionary<int, int>(Sites.Length);
        foreach (int site in Sites)
            numbers[site] = numbers.Count;
    }

    public MetricClosure MetricClosure { get; }

    public Model Model => MetricClosure.Model;

    public IReadOnlyList<Part> Parts { get; }

    public double[]? Stock { get; }

    /// <summary>The instance's site for each number.</summary>
    public int[] Sites { get; }

    /// <summary>Without the depot.</summary>
    public int SiteCount { get; }

    /// <summary>The depot's number, or -1.</summary>
    public int Depot => Model.HasDepot ? SiteCount : -1;

    /// <summary>A site's number, or -1 for one outside the region.</summary>
    public int NumberOf(int site) => numbers.GetValueOrDefault(site, -1);
}
