using Coppice.Solvers.Graphs;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using static Coppice.Solvers.Search.Tuning.SearchParameters.Regions;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>Divides a cover's parts into compact regions, by halving between two poles that differ from round to round.</summary>
internal sealed class Decomposition(Model model, List<Part> parts, SplitMix64 random)
{
    private SplitMix64 random = random;
    private List<int>[]? adjacent;

    /// <summary>How many regions suit a cover; a multiple of the width, where there are that many.</summary>
    public static int CountFor(int sites, int parts, int width)
    {
        int needed = Math.Max((sites - 1) / MostSites, (parts - 1) / MostParts) + 1;
        int count = Math.Max(needed, Math.Min(width, sites / LeastSites)), most = Math.Max(1, parts / LeastParts);
        if (count > width)
            count = (count + width - 1) / width * width;
        return count <= most ? count : most > width ? most / width * width : most;
    }

    /// <summary>Each region as its parts' positions in the cover.</summary>
    public List<int[]> Divide(int count)
    {
        List<int[]> regions = [];
        Divide([.. Enumerable.Range(0, parts.Count)], count, regions);
        return regions;
    }

    private void Divide(int[] members, int count, List<int[]> regions)
    {
        if (count == 1)
        {
            regions.Add(members);
            return;
        }
        double[] fromFirst = Distances(members[random.Below(members.Length)], members);
        double[] lean = Distances(members[Array.IndexOf(fromFirst, fromFirst.Max())], members);
        for (int index = 0; index < lean.Length; index++)
            lean[index] = fromFirst[index] * fromFirst[index] - lean[index] * lean[index];
        Array.Sort(lean, members);

        // Work goes by sites, but each region needs parts to work with.
        int half = count / 2, cut = 0;
        for (double wanted = members.Sum(part => (double)parts[part].Sites.Length) * half / count; wanted > 0; cut++)
            wanted -= parts[members[cut]].Sites.Length;
        int least = Math.Max(1, members.Length / count / 2);
        cut = Math.Clamp(cut, half * least, members.Length - (count - half) * least);
        Divide(members[..cut], half, regions);
        Divide(members[cut..], count - half, regions);
    }

    /// <summary>Between the parts' middle sites; on a network, in steps from part to part.</summary>
    private double[] Distances(int pole, int[] members)
    {
        int Middle(int part) => parts[part].Sites[parts[part].Sites.Length / 2];
        if (model.Instance is not NetworkInstance network)
            return Array.ConvertAll(members, part => Math.Min(InstanceLimits.Magnitude, model.Travel.Of(Middle(pole), Middle(part))));

        adjacent ??= Adjacent(network.Graph);
        var steps = members.ToDictionary(part => part, _ => (double)parts.Count);
        steps[pole] = 0;
        for (var queue = new Queue<int>([pole]); queue.TryDequeue(out int part);)
        {
            foreach (int next in adjacent[part].Where(next => steps.GetValueOrDefault(next) == parts.Count))
            {
                steps[next] = steps[part] + 1;
                queue.Enqueue(next);
            }
        }
        return Array.ConvertAll(members, part => steps[part]);
    }

    /// <summary>Each node that is no site goes to the part that is the fewest edges away, so that parts meet however few the sites are.</summary>
    private List<int>[] Adjacent(Graph graph)
    {
        const int none = -1;
        int[] owners = new int[graph.NodeCount];
        Array.Fill(owners, none);
        var queue = new Queue<int>(parts.SelectMany(part => part.Sites));
        foreach (var (index, part) in parts.Index())
        {
            foreach (int site in part.Sites)
                owners[site] = index;
        }
        HashSet<int>[] neighbours = [.. parts.Select(_ => new HashSet<int>())];
        while (queue.TryDequeue(out int node))
        {
            foreach (int end in model.Streets?.Touching(node) ?? graph.EndsOf(node).ToArray())
            {
                if (owners[end] == none && !model.Roles.IsDepot(end))
                {
                    owners[end] = owners[node];
                    queue.Enqueue(end);
                }
                else if (owners[end] != none && owners[end] != owners[node] && neighbours[owners[node]].Add(owners[end]))
                {
                    neighbours[owners[end]].Add(owners[node]);
                }
            }
        }
        return Array.ConvertAll(neighbours, others => others.ToList());
    }
}
