using BenchmarkDotNet.Attributes;
using Coppice.Solvers;
using Coppice.Solvers.Geometry;
using Coppice.Solvers.Graphs.Spanning;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Rounds;
using Coppice.Solvers.Travel;

namespace Coppice.SolverBenchmarks;

/// <summary>The hot loops on one thread, on uniform points. A spanning tree is timed whole, and the search by the move.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Moves = 100_000;
    private const int MatrixSites = 2000;
    private const double Temperature = 0.15;

    private readonly PointInstance points = Uniform(100_000);
    private readonly double[] matrix = MatrixOf(Uniform(MatrixSites));
    private readonly Annealer<Load1> trees = Annealer<Load1>(Shape.Tree), paths = Annealer<Load1>(Shape.Path);
    private readonly Annealer<Load4> cappedPaths = Annealer<Load4>(Shape.Path, sites: 60);
    private readonly PhaseBudget budget = new(double.MaxValue, timed: false, CancellationToken.None);

    [Benchmark(Description = "k-d tree, 100,000 points")]
    public int BuildKdTree() => new KdTree(points.Space, threads: 1).FirstLeaf;

    [Benchmark(Description = "k-d tree and Boruvka, 100,000 points")]
    public int SpanPoints() => PointSearch.For(points.Space).Span(new KdTree(points.Space, threads: 1), threads: 1).Length;

    [Benchmark(Description = "Prim, matrix of 2,000")]
    public int SpanMatrix() => Prim.Span(MatrixSites, site => matrix.AsSpan(site * MatrixSites, MatrixSites)).ComponentCount;

    [Benchmark(Description = "move on trees", OperationsPerInvoke = Moves)]
    public void MoveOnTrees() => trees.TryMoves(Moves, Temperature, budget);

    [Benchmark(Description = "move on paths", OperationsPerInvoke = Moves)]
    public void MoveOnPaths() => paths.TryMoves(Moves, Temperature, budget);

    [Benchmark(Description = "move on paths, two bounds", OperationsPerInvoke = Moves)]
    public void MoveOnCappedPaths() => cappedPaths.TryMoves(Moves, Temperature, budget);

    /// <summary>One site to each unit of area.</summary>
    private static PointInstance Uniform(int sites)
    {
        var random = new Random(1);
        double side = Math.Sqrt(sites);
        return (PointInstance)Instance.FromPoints(Enumerable.Range(0, sites).Select(_ => (side * random.NextDouble(), side * random.NextDouble())));
    }

    private static double[] MatrixOf(PointInstance points) =>
        [.. Enumerable.Range(0, MatrixSites * MatrixSites).Select(cell => points.Distance(cell / MatrixSites, cell % MatrixSites))];

    private static Annealer<TLoad> Annealer<TLoad>(Shape shape, int? sites = null)
        where TLoad : unmanaged, ILoad<TLoad>
    {
        var bounds = new Dictionary<string, Quantity> { [Problem.MainWeight] = 40 };
        if (sites is { } most)
            bounds[Problem.Sites] = most;
        var model = Model.Of(Uniform(5000), new Problem { Shape = shape, Bounds = bounds });
        var parts = new InitialSolution(model, () => 0, 0, 1, CancellationToken.None).Parts;
        return new Annealer<TLoad>(new Subproblem(MetricClosure.For(model, WeightedSum.Of(model)), parts, Resources.Of(model)), SplitMix64.From(1));
    }
}
