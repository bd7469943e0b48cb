using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>
/// One length made of several columns, by which shortest paths and near sites are chosen (a scalarisation). Every factor is above zero.
/// </summary>
internal sealed record WeightedSum((int Column, double Factor)[] Terms)
{
    /// <summary>A zero bound forbids whatever can be avoided; an unbounded main weight only breaks ties.</summary>
    private const double Dominance = 1e6;

    /// <summary>Each bounded weight as a share of its bound.</summary>
    public static WeightedSum Of(Model model)
    {
        var onEdges = model.OnEdges.ToList();
        if (onEdges.TrueForAll(weight => weight.Column == model.Travel.Column))
            return Of(model.Travel);

        double BoundOf(Weight weight) => ReferenceEquals(weight, model.Main) ? Math.Min(weight.Bound, model.Fleet?[0] ?? weight.Bound) : weight.Bound;
        double[] shares = [.. onEdges.Select(weight => weight.Factor / BoundOf(weight))];
        double[] ordinary = [.. shares.Where(share => share > 0 && double.IsFinite(share)).DefaultIfEmpty(1)];
        return new WeightedSum([.. onEdges.Select((weight, index) =>
            (weight.Column, Math.Clamp(shares[index], ordinary.Min() / Dominance, ordinary.Max() * Dominance)))]);
    }

    /// <summary>The same; but where one weight alone decides, that one with no ties broken, so that its paths are proved shortest.</summary>
    public static WeightedSum Deciding(Model model) => model.Deciding is [var only] ? Of(only) : Of(model);

    public static WeightedSum Of(Weight weight) => new([(weight.Column, 1)]);

    /// <summary>The blended length of one cell or slot, given each column's values.</summary>
    public double At(double[][] columns, int index)
    {
        double length = 0;
        foreach (var (column, factor) in Terms)
            length += factor * columns[column][index];
        return length;
    }

    /// <summary>The blended length of each slot of a graph.</summary>
    public double[] Over(Graph graph) =>
        Terms is [(int column, 1)] ? graph.Weights[column] : [.. Enumerable.Range(0, graph.Ends.Length).Select(slot => At(graph.Weights, slot))];

    /// <summary>Equal for equal blends, to keep what is derived from one.</summary>
    public string Key => string.Join(' ', Terms.Select(term => $"{term.Column}:{BitConverter.DoubleToInt64Bits(term.Factor)}"));
}
