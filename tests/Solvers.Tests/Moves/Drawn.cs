using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;
using Coppice.Solvers.Search.Solutions;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Tests.Moves;

/// <summary>Small covers drawn by hand. Sites are letters, and depots capitals.</summary>
internal static class Drawn
{
    /// <summary>
    /// <code>
    ///   e f g h      y = 3
    /// W a b c d E    y = 0, with x = 0, 4, 8, 12, 16, 20
    /// </code>
    /// </summary>
    private static readonly Dictionary<char, (double X, double Y)> Places = new()
    {
        ['a'] = (4, 0),
        ['b'] = (8, 0),
        ['c'] = (12, 0),
        ['d'] = (16, 0),
        ['e'] = (4, 3),
        ['f'] = (8, 3),
        ['g'] = (12, 3),
        ['h'] = (16, 3),
        ['W'] = (0, 0),
        ['E'] = (20, 0),
    };

    /// <summary>"Wabc Ehg" is two routes, each from its depot. Without depots they are paths or tours of their own sites.</summary>
    public static RouteSolution<Load1> Routes(string cover, Shape shape = Shape.Tour, string spareDepots = "")
    {
        var model = ModelOf(cover + spareDepots, shape);
        List<Part> parts = [.. cover.Split(' ').Select(route => Part.Through(
            [.. route.Where(char.IsLower).Select(site => Node(model, site))], shape == Shape.Tour, DepotOf(model, route)))];
        return (RouteSolution<Load1>)Solution(model, parts);
    }

    /// <summary>"Wa,ab,ae gh" is two trees, each as its links from the top down.</summary>
    public static TreeSolution<Load1> Trees(string cover, string spareDepots = "")
    {
        var model = ModelOf(cover + spareDepots, Shape.Tree);
        List<Part> parts = [.. cover.Split(' ').Select(tree => new Part(
            tree.Where(char.IsLower).Distinct().Select(site => Node(model, site)).ToArray(),
            [.. tree.Split(',').Select(link => new Edge(Node(model, link[0]), Node(model, link[1])))],
            DepotOf(model, tree)))];
        return (TreeSolution<Load1>)Solution(model, parts);
    }

    /// <summary>A site's or depot's number in the search.</summary>
    public static int Number(this SolutionState<Load1> solution, char letter) =>
        solution.Context.Subproblem.NumberOf(Node(solution.Context.Model, letter));

    /// <summary>Makes a move, and checks the cover that it leaves and the change in distance that it predicted.</summary>
    public static void Check<TMove>(this SolutionState<Load1> solution, TMove move, string after, double change)
        where TMove : struct, IMove
    {
        Assert.Equal(change, move.Change(double.PositiveInfinity) * solution.Context.Travel.Units[0], 1e-9);
        move.Apply();
        Assert.Equal(after, solution.Show());
    }

    public static string Show(this SolutionState<Load1> solution)
    {
        var (ids, isTree) = (solution.Context.Model.Instance.Ids, solution.Context.Model.Shape == Shape.Tree);
        return string.Join(' ', solution.Parts().Select(part => isTree
            ? string.Join(',', part.Edges.Select(link => ids[link.From] + ids[link.To]).Order(StringComparer.Ordinal))
            : string.Concat(part.Sites.Select(site => ids[site]).Prepend(part.Depot is { } depot ? ids[depot] : ""))));
    }

    private static Model ModelOf(string letters, Shape shape)
    {
        char[] nodes = [.. letters.Where(char.IsLetter).Distinct()];
        var instance = Instance.FromPoints(nodes.Select(node => Places[node]), nodes.Select(node => $"{node}"));
        string[] depots = [.. nodes.Where(char.IsUpper).Select(node => $"{node}")];
        return Model.Of(instance, new Problem { Shape = shape, Bounds = RandomInstances.Bound(100), Depots = depots });
    }

    private static int Node(Model model, char letter) => model.Instance.NodeIds.IndexOf($"{letter}");

    private static int DepotOf(Model model, string part) => char.IsUpper(part[0]) ? Node(model, part[0]) : Part.NoDepot;

    private static SolutionState<Load1> Solution(Model model, List<Part> parts) =>
        new Annealer<Load1>(new Subproblem(MetricClosure.For(model), parts, Resources.Of(model)), default).Solution;
}
