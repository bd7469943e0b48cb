using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Travel;

/// <summary>Low estimates of a network's links, with no search: the landmarks' bound on the blend, shared out among the columns.</summary>
internal sealed class LinkEstimates
{
    private readonly Landmarks landmarks;

    /// <summary>By column: how much of it there is to one of the blend, over all edges.</summary>
    private readonly double[] shares;

    private LinkEstimates(Graph graph, WeightedSum blend)
    {
        double[] lengths = blend.Over(graph);
        double total = lengths.Sum();
        landmarks = new Landmarks(graph, lengths);
        shares = Array.ConvertAll(graph.Weights, values => total > 0 ? values.Sum() / total : 0);
    }

    /// <summary>Kept with the model, for every closure that a step makes.</summary>
    public static LinkEstimates Of(Model model, WeightedSum blend) =>
        model.Derive((typeof(LinkEstimates), blend.Key), () => new LinkEstimates(Undirected(model.Instance).Graph, blend));

    /// <param name="least">What the blended length is known to be at least.</param>
    public double Length(int column, int a, int b, double least) => landmarks.AreJoined(a, b) && double.IsFinite(least)
        ? shares[column] * double.MaxNative(least, landmarks.AtLeast(a, b))
        : double.PositiveInfinity;

    /// <summary>No directed path is shorter than it is where the lighter direction counts.</summary>
    private static NetworkInstance Undirected(Instance network) =>
        (NetworkInstance)(network.IsDirected ? network.Reading(Directions.Lighter) : network);
}
