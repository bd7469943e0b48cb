using System.Diagnostics;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Search.Annealing;
using Coppice.Solvers.Search.Schedules;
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

    /// <summary>The search ends itself on time between moves. So long after that, whatever it is still doing is broken off.</summary>
    private const double OvertimeSeconds = 0.1;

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
        var whole = SearchBudget.Of(model.Problem);
        var budget = new PhaseBudget(Amount, whole.IsTimed, stop);
        using var overtime = whole.Deadline(Amount + OvertimeSeconds, stop);
        var closure = MetricClosure.For(model);
        var allocation = new RegionAllocation(model, state);
        double sitesLeft = Regions.Sum(region => region.Sum(part => state.Parts[part].Sites.Length));
        List<Part> found = [];
        foreach (var (index, members) in Regions.Index())
        {
            List<Part> parts = [.. members.Select(part => state.Parts[part])];
            int sites = parts.Sum(part => part.Sites.Length);
            var share = budget.Share(sites / sitesLeft);
            sitesLeft -= sites;
            var (resources, goal) = allocation.For(members);
            var random = SplitMix64.From(model.Problem.Seed ?? 0, state.Round, Number, index);
            closure.Stop = overtime.Token;
            found.AddRange(share.Spent >= 1 ? parts : SubproblemSearch.For(model).Improve(closure, parts, resources, goal, share, random));
        }
        return new Findings(found, budget.Moves, Stopwatch.GetElapsedTime(started).TotalSeconds);
    }

    /// <param name="Parts">For all the sites of the branch's regions, better or as they were.</param>
    internal sealed record Findings(List<Part> Parts, long Moves, double Seconds)
    {
        public static Findings Read(byte[] state, Model model)
        {
            var reader = StepState.Reader(state);
            return new Findings(reader.Parts(model), reader.Value<long>(), reader.Value<double>());
        }

        public byte[] Write() => StepState.Writer().Parts(Parts).Value(Moves).Value(Seconds).ToArray();
    }
}
