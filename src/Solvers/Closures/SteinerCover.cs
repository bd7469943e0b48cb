using Coppice.Solvers.Exact;
using Coppice.Solvers.Infeasibility;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Verification;

namespace Coppice.Solvers.Closures;

/// <summary>The optimal cover of a few sites of a network of any size by Steiner trees.</summary>
internal static class SteinerCover
{
    private const int MostTerminals = 12;

    /// <summary>The most sets of terminals times nodes, at twelve bytes each.</summary>
    private const long MostCells = 40_000_000;

    /// <summary>What keeps it from a problem of trees, to follow the name of the algorithm; or null.</summary>
    public static string? Objection(Model model)
    {
        int most = (int)Math.Min(MostTerminals, Math.Log2((double)MostCells / model.NodeCount)), count = model.SiteCount + model.Depots.Length;
        return count > most ? $"takes at most {most} sites for trees on a network of this size, not {count:N0}"
            : model.Deciding.Length > 1 || model.ChoosesArcs ? "takes one weight only for trees on a network of this size"
            : null;
    }

    public static double EstimatedSeconds(Model model) => SteinerTrees.EstimatedSeconds(model.SiteCount + model.Depots.Length, model.NodeCount);

    public static Result Solve(Model model, CancellationToken stop)
    {
        var terminals = new Terminals(model, []);
        var trees = new SteinerTrees(model, terminals.Nodes, stop);
        var outline = SiteClosure.Outline(model, new ExactCover());
        var division = DivisionWithin(Tolerance.Generous);
        if (Best(division) is not { } cover)
            return Results.Infeasible(model, division.WhyNone());

        // A part at the very edge of the tolerance may fall outside it as the verifier adds it up. The bound stands, but not the cover.
        double lowerBound = model.Objective.Of(cover.Count, cover.Max(model.Main.Of), cover.Sum(model.Main.Of));
        return CoverCheck.Of(model, cover).Count == 0 ? Results.Cover(model, cover, lowerBound, guarantee: 1)
            : Best(DivisionWithin(Tolerance.Cautious)) is { } cautious ? Results.Cover(model, cautious, lowerBound, guarantee: null)
            : Feasibility.NoCover(model, lowerBound);

        Division DivisionWithin(double tolerance) => new(outline, tolerance, stop, depot => trees.From(depot, [.. model.Columns]));

        List<Part>? Best(Division among) => among.Best(shortest: true)?.ConvertAll(part => new Part(
            [.. part.Sites.Select(site => terminals.Nodes[site])], part.Edges, part.Depot is { } depot ? terminals.Nodes[depot] : Part.NoDepot));
    }
}
