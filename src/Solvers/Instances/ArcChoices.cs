using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Instances;

/// <summary>One way to go straight from a node to a neighbour.</summary>
/// <param name="Arc">The arc that it is known by.</param>
/// <param name="Weights">What it costs, by the instance's columns.</param>
internal sealed record ArcChoice(int Arc, double[] Weights)
{
    /// <summary>Whether it is lighter than another in any of these columns.</summary>
    public bool Undercuts(ArcChoice other, int[] columns) => Array.Exists(columns, column => Weights[column] < other.Weights[column]);
}

/// <summary>The ways to go straight from one node to another, where a network has parallel arcs: a toll road and a free one.</summary>
/// <param name="main">The weight by which the default choice is made.</param>
internal sealed class ArcChoices(int nodeCount, Arcs arcs, bool directed, int main)
{
    private readonly Incidence incidence = new(nodeCount, arcs.From, arcs.To);

    /// <summary>
    /// The default first, which is the edge of <see cref="ArcMerger"/>. Undirected, an arc costs no less than the arc back, which is
    /// one of equal weights if there is such, and otherwise the lightest.
    /// </summary>
    public List<ArcChoice> Between(int from, int to)
    {
        if (!directed && from > to)
            return Between(to, from);
        var entries = incidence.Between(from, to);
        var (leaving, entering) = ArcMerger.Lightest(arcs, main, from, entries);
        int[] all = [.. entries.ToArray().Select(Incidence.Arc)];
        if (directed)
            return [.. all.Where(arc => arcs.From[arc] == from).OrderBy(arc => arc != leaving).Select(arc => Larger(arc, arc))];
        if (all.Length == 0)
            return [];

        int[] usual = [.. all.Where(arc => arc == leaving || arc == entering).OrderByDescending(arc => arcs.Weights[main][arc])];
        return [Larger(usual[0], usual[^1]), .. all.Except(usual).Select(arc => Larger(arc, Back(arc)))];

        int Back(int arc)
        {
            int lightest = arcs.From[arc] == from ? entering : leaving;
            return lightest < 0 || arcs.HasTwin(arc, all) ? arc : lightest;
        }
    }

    /// <summary>The choice that an arc's id stands for; null if no arc of that id leads from the one node to the other.</summary>
    public ArcChoice? Named(int from, int to, string id)
    {
        var choices = Between(from, to);
        if (choices.Find(choice => arcs.IdOf(choice.Arc) == id) is { } named)
            return named;

        // The default is known by the heavier of its two arcs, and answers to the other as well.
        return !directed && incidence.Between(from, to).ToArray().Any(entry => arcs.IdOf(Incidence.Arc(entry)) == id) ? choices[0] : null;
    }

    /// <summary>Each slot of the graph at which there is more than one choice.</summary>
    public IEnumerable<(int Slot, List<ArcChoice> Choices)> WhereSeveral(Graph graph)
    {
        for (int node = 0; node < nodeCount; node++)
        {
            for (int slot = graph.Starts[node]; slot < graph.Starts[node + 1]; slot++)
            {
                if (HasParallel(node, graph.Ends[slot]) && Between(node, graph.Ends[slot]) is { Count: > 1 } choices)
                    yield return (slot, choices);
            }
        }
    }

    private bool HasParallel(int node, int other) => incidence.Between(node, other) switch
    {
        [_] => false,
        [var first, var second] => arcs.From[Incidence.Arc(first)] == arcs.From[Incidence.Arc(second)],
        _ => true,
    };

    private ArcChoice Larger(int arc, int back) => new(arc, Array.ConvertAll(arcs.Weights, values => Math.Max(values[arc], values[back])));
}
