using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;
using static Coppice.Solvers.Closures.ClosureParameters;

namespace Coppice.Solvers.Closures;

/// <summary>
/// A problem on a network with few sites among its nodes, restated on the shortest paths between the sites: as a full matrix where that is
/// affordable, and otherwise as a network of links between near sites. An algorithm solves the smaller problem, and its parts are then
/// followed through the real network, where they weigh no more.
/// </summary>
internal sealed class SiteClosure
{
    /// <summary>The most sites and depots for an algorithm that needs the full matrix.</summary>
    public const int MostTerminals = 4000;

    private readonly Model asked, searched;
    private readonly Terminals terminals;
    private readonly WeightedSum blend;

    /// <summary>Whether each link is a shortest path in the one weight that decides, so that a route weighs the same in both models.</summary>
    private readonly bool isExact;

    private SiteClosure(Model asked, IAlgorithm algorithm, int threads, CancellationToken stop)
    {
        this.asked = asked;
        searched = ArcSelection.ByShares(asked);
        bool searches = algorithm.Name == Problem.DefaultAlgorithm;
        bool forks = searches && asked is { Shape: Shape.Tree, SiteCap: null };
        terminals = forks ? new Terminals(asked, Terminals.SteinerPoints(searched)) : Terminals.Of(asked);
        var deciding = asked.Deciding;
        blend = WeightedSum.Deciding(asked);

        var network = (NetworkInstance)searched.Instance;
        var tables = new LinkTables(network, terminals.Nodes, threads, stop);
        bool isFull = !searches || terminals.Nodes.Length <= AlwaysFull || (terminals.Nodes.Length <= MostFull
            && network.Derive((nameof(tables.FullWork), blend.Key, terminals.Nodes.Length, terminals.Nodes.Sum(node => (long)node)),
                () => new StrongBox<long>(tables.FullWork(blend))).Value <= MostFullWork);
        int[] hubs = [.. asked.Depots.Take(MostHubs).Select(terminals.NumberOf).DefaultIfEmpty(0)];
        Instance links = isFull
            ? Table($"full {blend.Key}", () => Matrix(Table($"paths {blend.Key}", () => tables.Full(blend)), isMetric: deciding.Length == 1))
            : Table($"sparse {blend.Key} {string.Join(' ', hubs)}", () =>
                new NetworkInstance(terminals.Ids, network.WeightColumns, tables.Sparse(blend, hubs)));

        bool isTight = isFull && !forks && asked is { ChoosesArcs: false, OverstatesTravel: false };
        var model = On(terminals, links, algorithm);
        isExact = isTight && deciding.Length == 1 && !model.OverstatesTravel;
        Model = asked.Shape == Shape.Tree || !isTight ? model with { ForProofs = () => asked }
            : isExact ? model
            : model with { ForProofs = () => asked.Derive(nameof(Shortest), Shortest) };

        T Table<T>(string kind, Func<T> compute)
            where T : class => RecentTables.Get(network, kind, terminals.Nodes, compute);

        // A relaxation: each weight takes the path that is shortest in itself, though no one path may be shortest in all.
        Model Shortest() => terminals.On(Table($"shortest {string.Join(' ', deciding.Select(weight => weight.Column))} {blend.Key}", () =>
        {
            double[][] matrices = [.. Table($"paths {blend.Key}", () => tables.Full(blend))];
            foreach (var weight in deciding.Where(_ => deciding.Length > 1))
                matrices[weight.Column] =
                    new LinkTables(network, terminals.Nodes, threads, CancellationToken.None).Full(WeightedSum.Of(weight))[weight.Column];
            return Matrix(matrices, isMetric: true);
        }).Reading(asked.Problem.Directed ? Directions.AsWritten : Directions.Larger));
    }

    /// <summary>The smaller problem.</summary>
    public Model Model { get; }

    /// <summary>Whether a problem is one of trees, paths or tours through some chosen nodes of a network.</summary>
    public static bool Suits(Model model) => model is
    {
        Instance: NetworkInstance,
        Roles.HasOthers: true,
        Shape: Shape.Tree or Shape.Path or Shape.Tour,
        Problem: { CoverEdges: false, NoCrossing: false },
    } && (model.Instance.Snapped is not null || model.Problem.Visit.Count > 0 || model.Problem.Required is not null);

    public static SiteClosure Of(Model model, IAlgorithm algorithm, int threads, CancellationToken stop) =>
        model.Derive(typeof(SiteClosure), () => new SiteClosure(model, algorithm, threads, stop));

    /// <summary>The smaller problem with no lengths in its matrix, which is enough to ask an algorithm whether it would take it.</summary>
    public static Model Outline(Model model, IAlgorithm algorithm)
    {
        var terminals = Terminals.Of(model);
        return On(terminals, new MatrixInstance(terminals.Ids, model.Instance.WeightColumns, []), algorithm);
    }

    /// <summary>The result for the problem as it was asked.</summary>
    public Result Restate(Result result, int threads)
    {
        if (!result.HasCover)
            return result with { Skipped = asked.Skipped };
        var parts = new LinkPaths(searched, Model, terminals.Nodes, blend).Follow(result.Parts, threads);
        return Results.Cover(searched, parts, result.LowerBound, Guarantee(result)) with
        {
            Iterations = result.Iterations,
            CountsByK = result.CountsByK,
            Warnings = [.. searched.Warnings.Union(result.Warnings)],
        };
    }

    /// <summary>An algorithm that knows no directions gets the larger of each pair's two, so its routes fit whichever way they go.</summary>
    private static Model On(Terminals terminals, Instance links, IAlgorithm algorithm)
    {
        var model = terminals.On(links);
        return !model.Problem.Directed ? model
            : algorithm.Supports.HasFlag(Features.Directed) ? model.On(links.Reading(Directions.AsWritten))
            : model with { Problem = model.Problem with { Directed = false }, OverstatesTravel = links.DirectionsDiffer };
    }

    private MatrixInstance Matrix(double[][] matrices, bool isMetric) =>
        MatrixInstance.Of(terminals.Ids, asked.Instance.WeightColumns, matrices, isMetric: isMetric);

    /// <summary>
    /// A ratio against the best cover of the matrix. For routes that is the best of the network. A walk round a tree of the network is a
    /// path of the matrix at most twice as heavy, which one cut makes into two paths within the tree's bound; so for trees the ratio
    /// doubles, on the heaviest part if nothing else limits it, and on the count if there is just that bound.
    /// </summary>
    private double? Guarantee(Result result)
    {
        if (asked.Shape != Shape.Tree)
            return isExact || result is { Status: Status.Optimal, Guarantee: 1 } ? result.Guarantee : null;
        bool doubles = asked.Objective == Objective.Count
            ? asked is { HasDepot: false, LimitsParts: false } && asked.Weights.Where(weight => weight.IsBounded).ToList() is [{ AtSites: null }]
            : asked.Fleet is null && !asked.BoundedOnEdges.Any();
        return isExact && doubles ? 2 * result.Guarantee : null;
    }
}
