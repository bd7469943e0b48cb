using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// The links that the search joins sites by. A link is the edge between two sites or, where a part may pass through
/// other sites to get there, one real route, charged in every weight. A linker serves one thread.
/// </summary>
internal abstract class MetricClosure(Model model, WeightedSum blend)
{
    public Model Model { get; } = model;

    public WeightedSum Blend { get; } = blend;

    /// <summary>Whether <see cref="Guess"/> may differ from <see cref="Length"/>.</summary>
    public virtual bool Guesses => false;

    public static MetricClosure For(Model model, WeightedSum blend) => model.Instance switch
    {
        NetworkInstance network => new NetworkClosure(model, blend, network),
        MatrixInstance matrix => new MatrixClosure(model, blend, matrix),
        _ => new PointClosure(model, blend),
    };

    /// <summary>A link's length in one of the instance's columns; infinite where there is none.</summary>
    public abstract double Length(int column, int a, int b);

    /// <summary>The same; or, where finding it takes a search, a quick guess that errs low.</summary>
    public virtual double Guess(int column, int a, int b) => Length(column, a, b);

    /// <summary>
    /// For each of the given sites, the positions among them of its <paramref name="count"/> nearest, nearest first;
    /// -1 where too few are in reach.
    /// </summary>
    public abstract int[] Nearest(int[] sites, int count, int threads);

    /// <summary>Adds a link's real edges, in order from <paramref name="a"/>.</summary>
    public virtual void Expand(int a, int b, List<Edge> edges) => edges.Add(new Edge(a, b));

    /// <summary>What a link adds to one of the model's weights.</summary>
    public double Of(Weight weight, int a, int b) => weight.CountsSites || a == b ? 0 : weight.Factor * Length(weight.Column, a, b);

    /// <summary>What a part made of links weighs, in each of the model's weights.</summary>
    public double[] Loads(Part part) => Array.ConvertAll(
        Model.Weights, weight => part.Edges.Sum(link => Of(weight, link.From, link.To)) + part.Sites.Sum(weight.Service));

    /// <summary>A link's blended length.</summary>
    public double Cost(int a, int b)
    {
        double cost = 0;
        foreach (var (column, factor) in Blend.Terms)
            cost += factor * Length(column, a, b);
        return cost;
    }
}
