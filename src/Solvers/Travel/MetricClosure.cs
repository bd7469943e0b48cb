using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// Travel between any two nodes, so that points, matrices and networks look alike to constructions and to the search. A link is the
/// edge from one node to another or, where a part may pass other nodes to get there, one real path, charged in every weight. Its edges
/// are looked up only when a part is finished. One closure serves one thread.
/// </summary>
internal abstract class MetricClosure(Model model, WeightedSum blend)
{
    private int[]? nearestDepots;

    public Model Model { get; } = model;

    /// <summary>The length by which paths and near sites are chosen.</summary>
    public WeightedSum Blend { get; } = blend;

    /// <summary>
    /// Once this is cancelled, a search for links throws <see cref="OperationCanceledException"/>, and so does any long loop that works on
    /// this closure. The closure itself stays sound.
    /// </summary>
    public virtual CancellationToken Stop { get; set; }

    /// <summary>Whether <see cref="Estimate"/> may differ from <see cref="Length"/>.</summary>
    public virtual bool Estimates => false;

    /// <summary>Whether the link that closes a tour takes a search, so that it cannot be tried after every site.</summary>
    public virtual bool SearchesToClose => false;

    public static MetricClosure For(Model model) => For(model, WeightedSum.Of(model));

    public static MetricClosure For(Model model, WeightedSum blend) => model.Instance switch
    {
        NetworkInstance network when model.IsDisjoint => new DirectClosure(model, blend, network.Graph),
        NetworkInstance network when model.Streets is not null => new StreetClosure(model, blend, network),
        NetworkInstance network => new NetworkClosure(model, blend, network),
        MatrixInstance matrix => new MatrixClosure(model, blend, matrix),
        _ => new PointClosure(model, blend),
    };

    /// <summary>The length of the link from a to b in one of the instance's columns; infinite where there is none.</summary>
    public abstract double Length(int column, int a, int b);

    /// <summary>The same; or, where finding it takes a search, a quick estimate that errs low.</summary>
    public virtual double Estimate(int column, int a, int b) => Length(column, a, b);

    /// <summary>
    /// For each of the given sites, the positions among them of its <paramref name="count"/> nearest, nearest first;
    /// -1 where too few are in reach.
    /// </summary>
    /// <param name="incoming">Whether to go by the links that lead to the site, and not by those that leave it.</param>
    public abstract int[] Nearest(int[] sites, int count, int threads, bool incoming = false);

    /// <summary>Looks further than usual for a link that so many sites depend on, and keeps it for <see cref="Length"/>.</summary>
    public virtual void LookFurther(int a, int b, int sites)
    {
    }

    /// <summary>Adds a link's real edges, in order from <paramref name="a"/>.</summary>
    public virtual void Expand(int a, int b, List<Edge> edges) => edges.Add(new Edge(a, b));

    /// <summary>What a link adds to one of the model's weights.</summary>
    public double Of(Weight weight, int a, int b) => !weight.IsOnEdges || a == b ? 0 : weight.Factor * Length(weight.Column, a, b);

    /// <summary>What a part made of links weighs, in each of the model's weights.</summary>
    public double[] Loads(Part part) => Array.ConvertAll(
        Model.Weights, weight => part.Edges.Sum(link => Of(weight, link.From, link.To)) + part.Sites.Sum(weight.At));

    /// <summary>A link's blended length.</summary>
    public double Cost(int a, int b)
    {
        double cost = 0;
        foreach (var (column, factor) in Blend.Terms)
            cost += factor * Length(column, a, b);
        return cost;
    }

    /// <summary>The blended length from a depot to a part's first site and, for a tour, from its last site back.</summary>
    public double DepotCost(int depot, int first, int last) => Cost(depot, first) + (Model.Shape == Shape.Tour ? Cost(last, depot) : 0);

    /// <summary>The depot from which a part with only this site is lightest; -1 where the problem has none.</summary>
    public int NearestDepot(int site) => Model.Depots switch
    {
        [] => Part.NoDepot,
        [int only] => only,
        _ => (nearestDepots ??= Model.Derive((nameof(NearestDepot), Blend.Key), FindNearestDepots))[site],
    };

    /// <summary>By node.</summary>
    protected virtual int[] FindNearestDepots()
    {
        int[] nearest = new int[Model.NodeCount];
        foreach (int site in Model.Sites)
        {
            double least = double.NaN;
            foreach (int depot in Model.Depots)
            {
                if (DepotCost(depot, site, site) is var cost && !(cost >= least))
                    (least, nearest[site]) = (cost, depot);
            }
        }
        return nearest;
    }
}
