using System.Runtime.CompilerServices;
using Coppice.Solvers.Instances;

namespace Coppice.Solvers.Problems;

/// <summary>A problem as it applies to one instance: names resolved, units converted, options checked.</summary>
internal sealed record Model
{
    private static readonly ConditionalWeakTable<Model, Memo> Memos = [];

    /// <summary>In the reading of its directions that the problem asks for.</summary>
    public required Instance Instance { get; init; }

    public required Problem Problem { get; init; }

    public required Objective Objective { get; init; }

    /// <summary>The main weight, and then every other that is limited. At least one is on edges. Loads are listed in this order.</summary>
    public required Weight[] Weights { get; init; }

    /// <summary>Null unless the sites are a network's edges. <see cref="Instance"/> then has a node for each, after its junctions.</summary>
    public Streets? Streets { get; init; }

    public required NodeRoles Roles { get; init; }

    /// <summary>The ids of all the depots that the problem names, even one that may have no part.</summary>
    public required string[] DepotIds { get; init; }

    /// <summary>By position in <see cref="Depots"/>: the most parts that it may have; or null.</summary>
    public int[]? DepotLimits { get; init; }

    /// <summary>A bound on the main weight for each vehicle, largest first and no more than there are nodes; or null.</summary>
    public double[]? Fleet { get; init; }

    /// <summary>Whether parts must say which of some parallel arcs they take.</summary>
    public bool ChoosesArcs { get; init; }

    /// <summary>
    /// Whether the input's two directions differ, and the problem is for paths or tours but takes the larger. Such a cover is valid as
    /// the input is written, but a lighter one may exist there, so what is proved on <see cref="Instance"/> does not count as a proof.
    /// </summary>
    public bool OverstatesTravel { get; init; }

    /// <summary>
    /// Null unless this model stands in for another, and may overstate some of its links. What is proved on it then does not count, and
    /// proofs are made on the model that this gives, which has the same sites and may number them otherwise.
    /// </summary>
    public Func<Model>? ForProofs { get; init; }

    public IReadOnlyList<SkippedSite> Skipped { get; init; } = [];

    /// <summary>What was assumed about the input or the problem.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public int NodeCount => Instance.NodeCount;

    public int SiteCount => Roles.SiteCount;

    public int[] Sites => Roles.Sites;

    public int[] Depots => Roles.Depots;

    public bool HasDepot => Depots.Length > 0;

    public Shape Shape => Problem.Shape;

    /// <summary>What messages call a site.</summary>
    public string Noun => Streets is null ? "site" : "edge";

    /// <summary>Whether parts are trees that keep off each other's sites: districts, or cables that do not cross.</summary>
    public bool IsDisjoint => Shape == Shape.District || Problem.NoCrossing;

    public bool Any => Problem.Any;

    public Weight Main => Weights[0];

    /// <summary>The weight whose total makes routes short: the main one, unless that is a column of the sites.</summary>
    public Weight Travel => Weights[TravelIndex];

    public int TravelIndex => Array.FindIndex(Weights, weight => weight.IsOnEdges);

    /// <summary>The weights with a bound, as opposed to a capacity.</summary>
    public IEnumerable<Weight> Bounded => Weights.Where(weight => weight.IsBounded && !weight.IsCapacity);

    public IEnumerable<Weight> OnEdges => Weights.Where(weight => weight.IsOnEdges);

    public IEnumerable<Weight> BoundedOnEdges => OnEdges.Where(weight => weight.IsBounded);

    /// <summary>The weights on edges that the objective or a limit is about, one for each column. Any other only breaks ties.</summary>
    public Weight[] Deciding => [.. OnEdges
        .Where(weight => weight.IsBounded || (ReferenceEquals(weight, Main) && (Objective != Objective.Count || Fleet is not null)))
        .DefaultIfEmpty(Travel).DistinctBy(weight => weight.Column)];

    /// <summary>The weight <c>sites</c>, if the problem bounds it.</summary>
    public Weight? SiteCap => Array.Find(Weights, weight => weight.CountsSites);

    /// <summary>The instance's weights that edges pay, that of <see cref="Travel"/> first. A duration at a speed shares its distance's.</summary>
    public IEnumerable<int> Columns => OnEdges.Select(weight => weight.Column).Distinct();

    /// <summary>Whether a part has a choice among several bounds.</summary>
    public bool IsWeak => Any && Bounded.Count() > 1;

    /// <summary>The most parts that a cover may have.</summary>
    public int MaxParts => (int)Math.Min(
        Math.Min(Problem.Parts ?? int.MaxValue, Fleet?.Length ?? int.MaxValue),
        Math.Min(DepotLimits?.Sum(limit => (long)limit) ?? int.MaxValue, SiteCount));

    /// <summary>Whether the problem itself limits the number of parts.</summary>
    public bool LimitsParts => Problem.Parts is not null || Fleet is not null || DepotLimits is not null;

    public Features Features =>
        Shape switch { Shape.Tree => Features.Trees, Shape.Path => Features.Paths, Shape.Tour => Features.Tours, _ => Features.Districts }
        | Objective switch { Objective.Count => Features.MinimiseCount, Objective.Total => Features.MinimiseTotal, _ => Features.MinimiseHeaviest }
        | If(HasDepot, Features.Depot)
        | If(DepotIds.Length > 1, Features.SeveralDepots)
        | If(DepotLimits is not null, Features.DepotLimits)
        | If(Problem.Service.Count > 0, Features.Service)
        | If(Problem.Parts is not null, Features.PartLimit)
        | If(Fleet is not null, Features.Fleet)
        | If(IsWeak, Features.AnyBound)
        | If(Problem.Capacities.Count > 0, Features.Capacities)
        | If(!Main.IsOnEdges, Features.MainWeightOnSites)
        | If(Problem.Directed, Features.Directed)
        | If(Problem.SkipUnreachable || Roles.HasOthers, Features.OptionalNodes)
        | If(Problem.CoverEdges, Features.EdgeSites)
        | If(Problem.NoCrossing, Features.NoCrossing)
        | If(ChoosesArcs, Features.ParallelArcs);

    /// <exception cref="InputException">The problem has no meaning for this instance.</exception>
    public static Model Of(Instance instance, Problem problem) => ModelBuilder.Build(instance, problem);

    /// <summary>Whether it uses no feature but these.</summary>
    public bool IsWithin(Features supported) => (Features & ~supported) == Features.None;

    /// <summary>The same problem on another reading of the instance.</summary>
    public Model On(Instance reading) => this with
    {
        Instance = reading,
        Weights = Array.ConvertAll(Weights, weight => weight with { Instance = reading }),
    };

    /// <summary>The same problem with fewer sites to cover, and with only some of its depots.</summary>
    public Model Without(IEnumerable<int> sites, int[] depots)
    {
        var roles = new NodeRoles(NodeCount, depots, [.. Roles.Others, .. Depots, .. sites]);
        return this with
        {
            Roles = roles,
            Weights = Array.ConvertAll(Weights, weight => weight with
            {
                AtSites = weight.AtSites?.Select((amount, node) => roles.IsSite(node) ? amount : 0).ToArray(),
            }),
        };
    }

    /// <summary>Whether a part with these loads meets its capacities and its bounds (all, or any), and fits the largest of the fleet.</summary>
    public bool Fits(ReadOnlySpan<double> loads)
    {
        bool all = true, any = false;
        for (int index = 0; index < Weights.Length; index++)
        {
            var weight = Weights[index];
            bool holds = loads[index] <= weight.Limit;
            if (!double.IsFinite(loads[index]) || (!holds && weight.IsCapacity))
                return false;
            all &= holds;
            any = any || (holds && Any && weight.IsBounded && !weight.IsCapacity);
        }
        return (Any ? any : all) && (Fleet is null || loads[0] <= Fleet[0] * Tolerance.Cautious);
    }

    /// <summary>Keeps what depends on this model alone, for as long as the model lives.</summary>
    public T Derive<T>(object key, Func<T> compute)
        where T : class => Memos.GetOrCreateValue(this).Get(key, compute);

    public double[] Loads(Part part) => Array.ConvertAll(Weights, weight => weight.Of(part));

    private static Features If(bool uses, Features feature) => uses ? feature : Features.None;
}
