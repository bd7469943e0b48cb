using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Instances;

/// <summary>Merges the arcs between each pair of nodes into one edge, and counts what that changes.</summary>
internal sealed class ArcMerger
{
    private const int None = -1;

    private readonly Arcs arcs;
    private readonly Directions directions;
    private readonly int main;

    /// <param name="main">Of parallel arcs the lightest in this weight is kept.</param>
    public ArcMerger(int nodeCount, Arcs arcs, Directions directions, int main)
    {
        this.arcs = arcs;
        this.directions = directions;
        this.main = main;
        var incidence = new Incidence(nodeCount, arcs.From, arcs.To);
        Graph = incidence.ToGraph(arcs.Weights.Length);
        Loops = arcs.Count - incidence.ArcCount;
        for (int node = 0; node < nodeCount; node++)
        {
            var entries = incidence.At(node);
            for (int slot = Graph.Starts[node], at = 0; at < entries.Length; slot++)
            {
                int first = at;
                while (at < entries.Length && Incidence.OtherEnd(entries[at]) == Graph.Ends[slot])
                    at++;
                Merge(node, slot, entries[first..at]);
            }
        }
    }

    public Graph Graph { get; }

    public int Loops { get; }

    /// <summary>The pairs of nodes with arcs in one direction only.</summary>
    public int OneWay { get; private set; }

    /// <summary>The pairs of nodes whose two directions differ in some weight.</summary>
    public int Differing { get; private set; }

    /// <summary>Whether some pair has arcs both ways, of which one has no opposite of equal weights.</summary>
    public bool IsAsymmetric { get; private set; }

    /// <summary>The arcs beyond the first in their direction.</summary>
    public int Parallel { get; private set; }

    /// <summary>Of the arcs between a node and one neighbour, the lightest that leaves the node and the lightest that enters it; or -1.</summary>
    public static (int Out, int In) Lightest(Arcs arcs, int main, int node, ReadOnlySpan<long> entries)
    {
        int leaving = None, entering = None;
        foreach (long entry in entries)
        {
            int arc = Incidence.Arc(entry);
            ref int kept = ref arcs.From[arc] == node ? ref leaving : ref entering;
            if (kept == None || arcs.Weights[main][arc] < arcs.Weights[main][kept])
                kept = arc;
        }
        return (leaving, entering);
    }

    /// <summary>A warning for each way in which the edges differ from the arcs as listed.</summary>
    /// <param name="listsDirections">Whether the input lists both directions of a road, so that an arc with no reverse is worth a warning.</param>
    public IEnumerable<string> Warnings(bool listsDirections)
    {
        if (Differing > 0)
            yield return DirectionWarnings.Differ(Differing);
        if (listsDirections && OneWay > 0)
            yield return DirectionWarnings.OneWay(OneWay);
        if (Parallel > 0)
        {
            yield return $"{Words.Count(Parallel, "parallel arc")} left out; the lightest in the main weight is kept"
                + (arcs.Weights.Length > 1 ? ", and so is any that is lighter in another bounded weight." : ".");
        }
        if (Loops > 0)
            yield return $"{Words.Count(Loops, "self-loop")} left out.";
    }

    private void Merge(int node, int slot, ReadOnlySpan<long> entries)
    {
        var (leaving, entering) = Lightest(arcs, main, node, entries);
        bool oneWay = leaving == None || entering == None, differs = false;
        int there = leaving == None ? entering : leaving, back = entering == None ? leaving : entering;
        for (int column = 0; column < arcs.Weights.Length; column++)
        {
            double[] values = arcs.Weights[column];
            differs |= values[there] != values[back];
            Graph.Weights[column][slot] = directions switch
            {
                Directions.Larger => Math.Max(values[there], values[back]),
                Directions.Lighter => Least(values, entries),
                _ => leaving == None ? double.PositiveInfinity : values[leaving],
            };
        }

        // Each pair comes up from both its ends.
        if (node > Graph.Ends[slot])
            return;
        OneWay += oneWay ? 1 : 0;
        Differing += differs ? 1 : 0;
        IsAsymmetric = IsAsymmetric || differs || (!oneWay && entries.Length > 2 && !AllHaveTwins([.. entries.ToArray().Select(Incidence.Arc)]));
        Parallel += entries.Length - (oneWay ? 1 : 2);
    }

    /// <summary>Comparing every two of very many arcs would be slow, and to take them for asymmetric only weakens a proof.</summary>
    private bool AllHaveTwins(int[] between) => between.Length <= 64 && Array.TrueForAll(between, arc => arcs.HasTwin(arc, between));

    private static double Least(double[] values, ReadOnlySpan<long> entries)
    {
        double least = double.PositiveInfinity;
        foreach (long entry in entries)
            least = Math.Min(least, values[Incidence.Arc(entry)]);
        return least;
    }
}
