using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>
/// Paths and tours that serve streets, by labelling. A state is the set served so far and the junction reached, and keeps each way to it
/// that no other beats in every column. From there a walk serves a street, or passes one.
/// </summary>
internal sealed class StreetSearch : IPartSearch
{
    private readonly Model model;
    private readonly int depot;
    private readonly int[] columns;
    private readonly CancellationToken stop;

    /// <summary>By junction: each street that leaves it, with where it leads and its set, which is empty if it is no site.</summary>
    private readonly ILookup<int, (int Street, int To, int Set)> ways;

    /// <summary>By set: the finished walks that no other beats.</summary>
    private readonly List<Label>[] finished;

    public StreetSearch(Model model, int depot, int[] columns, CancellationToken stop)
    {
        this.model = model;
        this.depot = depot;
        this.columns = columns;
        this.stop = stop;
        var streets = model.Streets!;
        ways = streets.All
            .SelectMany(street => ((Edge[])[streets.Ends(street), streets.Ends(street).Reversed]).Distinct()
                .Where(step => streets.Leads(street, step, model.Problem.Directed)).Select(step => (Street: street, Step: step)))
            .ToLookup(way => way.Step.From, way => (way.Street, way.Step.To, NodeSets.Of(Array.IndexOf(model.Sites, way.Street))));
        finished = [.. Enumerable.Range(0, 1 << model.SiteCount).Select(_ => new List<Label>())];

        if (depot >= 0 || model.Shape == Shape.Path)
        {
            Explore(depot >= 0 ? [depot] : [.. ways.Select(leaving => leaving.Key)], barred: 0, needed: 0);
            return;
        }

        // A tour with no depot goes through both ends of the first street of its set, and may as well start at one.
        foreach (var (bit, street) in model.Sites.Index())
            Explore([streets.Ends(street).From], barred: NodeSets.Of(bit) - 1, needed: NodeSets.Of(bit));
    }

    public double Least(int column, int own) => finished[own].Count == 0 ? double.PositiveInfinity : finished[own].Min(label => label.Costs[column]);

    public (Part Part, double Cost)? Find(int own, ReadOnlySpan<double> columnCaps)
    {
        double[] caps = [.. columnCaps];
        return finished[own].Where(label => IsWithin(label.Costs, caps)).MinBy(label => label.Costs[0]) is { } best
            ? (PartOf(best), best.Costs[0])
            : null;
    }

    private static bool IsWithin(double[] costs, double[] caps)
    {
        for (int column = 0; column < costs.Length; column++)
        {
            if (costs[column] > caps[column])
                return false;
        }
        return true;
    }

    private static bool TryKeep(List<Label> kept, Label label)
    {
        foreach (var other in kept)
        {
            if (IsWithin(other.Costs, label.Costs))
                return false;
        }
        kept.Add(label);
        return true;
    }

    /// <param name="barred">The sites that these walks do not serve.</param>
    /// <param name="needed">Those that they all do.</param>
    private void Explore(int[] starts, int barred, int needed)
    {
        var arriving = new List<Label>?[finished.Length];
        arriving[0] = [.. starts.Select(start => new Label(start, new double[columns.Length], null, Streets.None, Serves: false))];
        PriorityQueue<Label, double> queue = new();
        for (int set = 0; set < finished.Length; arriving[set++] = null)
        {
            stop.ThrowIfCancellationRequested();
            Dictionary<int, List<Label>> reached = [];
            queue.EnqueueRange((arriving[set] ?? []).Select(label => (label, label.Costs[0])));
            while (queue.TryDequeue(out var label, out _))
            {
                if (!TryKeep(reached.GetValueOrDefault(label.At) ?? (reached[label.At] = []), label))
                    continue;
                if ((set & needed) == needed && (model.Shape == Shape.Path || label.At == starts[0]))
                    TryKeep(finished[set], label);
                foreach (var (street, to, bit) in ways[label.At])
                {
                    if ((bit & ~set & ~barred) != 0)
                        (arriving[set | bit] ??= []).Add(new Label(to, label.Costs, label, street, Serves: true));
                    double[] costs = new double[columns.Length];
                    for (int column = 0; column < costs.Length; column++)
                        costs[column] = label.Costs[column] + model.Streets!.Length(columns[column], street);
                    queue.Enqueue(new Label(to, costs, label, street, Serves: false), costs[0]);
                }
            }
        }
    }

    private Part PartOf(Label last)
    {
        List<Label> steps = [];
        for (var label = last; label.Before is not null; label = label.Before)
            steps.Insert(0, label);

        // With no depot, a walk begins with a street of its own.
        int first = depot >= 0 ? 0 : steps.FindIndex(step => step.Serves);
        steps = [.. steps[first..], .. model.Shape == Shape.Tour ? steps[..first] : []];
        int[] sites = [.. steps.Where(step => step.Serves).Select(step => step.Street)];
        return new Part(sites, [.. steps.Select(step => new Edge(step.Before!.At, step.At))], depot)
        {
            Streets = [.. steps.Select(step => step.Street)],
        };
    }

    /// <param name="Costs">Of the passes so far, in each column.</param>
    /// <param name="Street">The one by which it came from the label before.</param>
    private sealed record Label(int At, double[] Costs, Label? Before, int Street, bool Serves);
}
