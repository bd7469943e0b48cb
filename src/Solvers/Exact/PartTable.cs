using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Exact;

/// <summary>A set of sites, and the table whose part covers it.</summary>
internal readonly record struct TakenSet(PartTable Table, int Set);

/// <summary>For every set of sites, the lightest part from any of some depots. Bit i of a set stands for the model's i-th site.</summary>
internal sealed class PartTable
{
    private readonly LightestParts[] best;

    /// <summary>By set: the same sites as a part's search knows them.</summary>
    private readonly int[] nodes;

    public PartTable(Model model, LightestParts[] byDepot)
    {
        int count = 1 << model.SiteCount;
        nodes = new int[count];
        best = new LightestParts[count];
        Weights = new double[count];
        Travel = new double[count];
        Array.Fill(Weights, double.PositiveInfinity);
        Array.Fill(Travel, double.PositiveInfinity);
        for (int set = 1; set < count; set++)
        {
            nodes[set] = nodes[set & set - 1] | NodeSets.OfSite(model, NodeSets.First(set));
            foreach (var parts in byDepot)
            {
                if (parts.LeastTravel(nodes[set]) is var travel && travel < Travel[set])
                    (Travel[set], best[set]) = (travel, parts);
            }
            if (double.IsFinite(Travel[set]))
                Weights[set] = model.Main.IsOnEdges ? Travel[set] : LightestParts.AtSites(model, model.Main, nodes[set]);
        }
    }

    /// <summary>By set: the part's main weight; infinite where no part meets the bounds.</summary>
    public double[] Weights { get; }

    /// <summary>By set: the part's weight in <see cref="Model.Travel"/>.</summary>
    public double[] Travel { get; }

    /// <summary>The set of all the sites.</summary>
    public int Everything => nodes.Length - 1;

    public Part Build(int set) => best[set].Build(nodes[set]);
}
