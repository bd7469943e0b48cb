using System.Diagnostics;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Steps;
using Coppice.Solvers.Travel;

namespace Coppice.Solvers.Search.Rounds;

/// <summary>One thread's or worker's share of a round: some regions to search one after another, or the whole cover with a seed of its own.</summary>
/// <param name="Amount">Seconds or moves, for all the regions together.</param>
/// <param name="Regions">Each as its parts' positions in the cover.</param>
internal sealed record Branch(int Number, double Amount, List<int[]> Regions)
{
    public const string SeedKind = "seed";
    public const string RegionsKind = "regions";

    public static Branch Read(byte[] state)
    {
        var reader = StepState.Reader(state);
        return new Branch(reader.Value<int>(), reader.Value<double>(), [.. reader.List(reader.Array<int>)]);
    }

    public Step ToStep(string kind)
    {
        var writer = StepState.Writer().Value(Number).Value(Amount);
        return new Step(kind, writer.List(Regions, region => writer.Array<int>(region)).ToArray());
    }

    public Findings Search(Model model, SearchState state, CancellationToken stop)
    {
        long started = Stopwatch.GetTimestamp();
        var budget = new PhaseBudget(Amount, SearchBudget.Of(model.Problem).IsTimed, stop);
        var closure = MetricClosure.For(model, WeightedSum.Of(model));
        int[] ranks = Regions[0].Length == state.Parts.Count || model is { Fleet: null, Parts: null } ? [] : Ranks(model, state.Parts);
        double sitesLeft = Regions.Sum(region => region.Sum(part => state.Parts[part].Sites.Length));
        List<Part> found = [];
        foreach (var (index, members) in Regions.Index())
        {
            List<Part> parts = [.. members.Select(part => state.Parts[part])];
            int sites = parts.Sum(part => part.Sites.Length);
            var share = budget.Share(sites / sitesLeft);
            sitesLeft -= sites;
            var (stock, goal) = parts.Count == state.Parts.Count ? OfWhole(model, state) : OfRegion(model, ranks, members);
            var random = SplitMix64.From(model.Problem.Seed ?? 0, state.Round, Number, index);
            found.AddRange(share.Spent >= 1 ? parts : SubproblemSearch.For(model).Improve(closure, parts, stock, goal, share, random));
        }
        return new Findings(found, budget.Moves, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <summary>By part: how many are heavier.</summary>
    private static int[] Ranks(Model model, List<Part> parts)
    {
        int[] ranks = new int[parts.Count];
        foreach (var (rank, part) in Enumerable.Range(0, parts.Count).OrderByDescending(part => model.Main.Of(parts[part])).Index())
            ranks[part] = rank;
        return ranks;
    }

    private static (double[]? Stock, Goal Goal) OfWhole(Model model, SearchState state) =>
        (model.Fleet, model.Parts is null ? new Goal(null, Math.Max(1, state.LowerBound)) : new Goal(model.MostParts, state.LowerBound));

    /// <summary>
    /// A region has the stock that its parts hold. Parts that were asked for and are not in use go to the region with the heaviest.
    /// </summary>
    private static (double[]? Stock, Goal Goal) OfRegion(Model model, int[] ranks, int[] members)
    {
        if (ranks.Length == 0)
            return (null, new Goal(null, 1));
        int unused = model.Parts is null ? -1 : model.MostParts - ranks.Length;
        int[] held = [.. members.Select(part => ranks[part]).Order()];
        if (unused > 0 && held[0] == 0)
            held = [.. held, .. Enumerable.Range(ranks.Length, unused)];
        return (model.Fleet is { } fleet ? Array.ConvertAll(held, rank => PartLimits.Stock(fleet, rank)) : null,
            unused < 0 ? new Goal(null, 1) : new Goal(held.Length, 0));
    }

    /// <param name="Parts">For all the sites of the branch's regions, better or as they were.</param>
    internal sealed record Findings(List<Part> Parts, long Moves, double Seconds)
    {
        public static Findings Read(byte[] state)
        {
            var reader = StepState.Reader(state);
            return new Findings(reader.Parts(), reader.Value<long>(), reader.Value<double>());
        }

        public byte[] Write() => StepState.Writer().Parts(Parts).Value(Moves).Value(Seconds).ToArray();
    }
}
