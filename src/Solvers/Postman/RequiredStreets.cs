using Coppice.Solvers.Graphs;
using Coppice.Solvers.Graphs.Joins;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Postman;

/// <summary>The graph that a model's own streets make, and the least that walks through all of them must pass besides.</summary>
internal sealed class RequiredStreets
{
    private readonly Model model;
    private readonly Streets streets;
    private readonly Edge[] ends;

    private RequiredStreets(Model model)
    {
        this.model = model;
        streets = model.Streets!;
        ends = Array.ConvertAll(model.Sites, streets.Ends);
        IsOdd = Parity.OddNodes(model.NodeCount, ends);
        bool[] isTouched = new bool[model.NodeCount];
        List<int> junctions = [];
        foreach (var (from, to) in ends)
        {
            Touch(from);
            Touch(to);
        }
        Junctions = [.. junctions];
        var pieces = Pieces();
        PieceCount = junctions.Count(junction => pieces.Find(junction) == junction);
        Home = model.Depots.FirstOrDefault(depot => isTouched[depot], Part.NoDepot);

        void Touch(int junction)
        {
            if (!isTouched[junction])
                junctions.Add(junction);
            isTouched[junction] = true;
        }
    }

    /// <summary>By node: whether an odd number of them meet there.</summary>
    public bool[] IsOdd { get; }

    /// <summary>Those that they touch.</summary>
    public int[] Junctions { get; }

    public int PieceCount { get; }

    /// <summary>The streets that may be served in either direction. A loop counts as going one way.</summary>
    public int[] TwoWay => field ??= Array.FindAll(model.Sites, IsTwoWay);

    public int[] OneWay => field ??= Array.FindAll(model.Sites, street => !IsTwoWay(street));

    /// <summary>The first depot that they touch, or <see cref="Part.NoDepot"/>.</summary>
    public int Home { get; }

    /// <summary>Null for tours.</summary>
    public OpenEnds? Open => model.Shape == Shape.Tour ? null : new OpenEnds(model.HasDepot ? model.Depots : Junctions, Junctions);

    /// <summary>Whether parity or balance is all that one walk has to mend, so that <see cref="PostmanWalk"/> is a shortest one.</summary>
    public bool HaveExactWalk => PieceCount == 1 && (!model.Instance.IsDirected || TwoWay.Length == 0)
        && (!model.HasDepot || Home != Part.NoDepot || model.Shape == Shape.Path);

    /// <summary>The network with the lighter direction of each edge, in which no way is longer than it really is.</summary>
    public Graph Undirected => ((NetworkInstance)(model.Instance.IsDirected ? model.Instance.Reading(Directions.Lighter) : model.Instance)).Graph;

    public static RequiredStreets Of(Model model) => model.Derive(typeof(RequiredStreets), () => new RequiredStreets(model));

    /// <summary>The junctions, in the sets that they join.</summary>
    public DisjointSets Pieces()
    {
        var pieces = new DisjointSets(model.NodeCount);
        foreach (var (from, to) in ends)
            pieces.Union(from, to);
        return pieces;
    }

    /// <summary>For any number of directed tours, or for one path.</summary>
    /// <param name="lengths">By slot of the model's graph.</param>
    /// <returns>As <see cref="Balancing.Of"/>, for <see cref="TwoWay"/>.</returns>
    public (Deadheads Deadheads, int[] Ways) Balance(double[] lengths, WorkLimit limit) => Balancing.Of(
        ((NetworkInstance)model.Instance).Graph, lengths, OneWay.Select(streets.Ends), Array.ConvertAll(TwoWay, streets.Ends), Open, limit);

    private bool IsTwoWay(int street) => streets.Ends(street).From != streets.Ends(street).To && streets.IsTwoWay(street, model.Problem.Directed);
}
