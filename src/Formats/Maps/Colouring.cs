using Coppice.Solvers;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Maps;

/// <summary>Colours parts so that neighbours differ, and so that parts of one colour lie far apart.</summary>
internal static class Colouring
{
    private const int NearSites = 6, NearParts = 14;

    /// <summary>Mid-tones, which show on light and on dark; the first few are the easiest to tell apart.</summary>
    public static IReadOnlyList<string> Palette { get; } =
        ["#2f7ed8", "#f28416", "#2ca05a", "#e0413e", "#9061d9", "#12b3c4", "#e368b8", "#c7ae12", "#9c6238", "#86bd2f"];

    /// <summary>For each part, an index into the palette.</summary>
    public static int[] Of(Result result, Projection? map)
    {
        int count = result.Count;
        if (map is null || count <= Palette.Count)
            return [.. Enumerable.Range(0, count).Select(part => part % Palette.Count)];

        // What it costs for two parts to share a colour: much where their sites touch, less where their centres are merely near.
        Dictionary<int, double>[] costs = [.. result.Parts.Select(_ => new Dictionary<int, double>())];
        int[] owners = new int[map.X.Length];
        Array.Fill(owners, -1);
        foreach (var (index, part) in result.Parts.Index())
        {
            foreach (int site in part.Sites)
                owners[site] = index;
        }
        ForNearest(map.X, map.Y, NearSites, (a, b, _) => Add(owners[a], owners[b], 100));
        ForNearest(Centres(result, map.X), Centres(result, map.Y), Math.Min(NearParts, count - 1),
            (a, b, rank) => Add(a, b, 1.0 / (1 + rank)));

        int[] colours = new int[count];
        Array.Fill(colours, -1);
        int[] order = [.. Enumerable.Range(0, count).OrderByDescending(part => costs[part].Count)];
        double[] cost = new double[Palette.Count];
        // The second pass lets early parts take account of later ones.
        foreach (int part in order.Concat(order))
        {
            for (int colour = 0; colour < cost.Length; colour++)
                cost[colour] = 1e-6 * ((colour + part) % cost.Length);
            foreach (var (other, amount) in costs[part])
            {
                if (colours[other] >= 0)
                    cost[colours[other]] += amount;
            }
            colours[part] = Array.IndexOf(cost, cost.Min());
        }
        return colours;

        void Add(int a, int b, double amount)
        {
            if (a != b && a >= 0 && b >= 0)
                costs[a][b] = costs[b][a] = costs[a].GetValueOrDefault(b) + amount;
        }
    }

    private static double[] Centres(Result result, double[] axis) =>
        [.. result.Parts.Select(part => part.Sites.Average(site => axis[site]))];

    /// <summary>Calls back with each point, one of its nearest, and that one's rank.</summary>
    private static void ForNearest(double[] x, double[] y, int count, Action<int, int, int> visit)
    {
        var points = new PointInstance(TextColumn.Numbered(x.Length), Metric.Plane, x, y);
        var tree = new KdTree(points.Space, threads: 1);
        int[] nearest = PointSearch.For(points.Space).Nearest(tree, count, threads: 1);
        for (int slot = 0; slot < nearest.Length; slot++)
            visit(tree.Points[slot / count].Index, tree.Points[nearest[slot]].Index, slot % count);
    }
}
