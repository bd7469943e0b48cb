using Coppice.Formats.Problems;
using Coppice.Formats.Reading;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;
using Coppice.Solvers.Forests;
using Coppice.Solvers.Graphs.ShortestPaths;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>The fields of the question about one instance. They are named as a problem's options are, so a refusal finds its field.</summary>
internal sealed class ProblemForm(Instance instance, Dictionary<string, string> values)
{
    public const string Duration = "duration";

    /// <summary>Above this many nodes, spanning them takes too long for a hint.</summary>
    private const int MostNodesSpanned = 100_000;

    /// <summary>How many of a column's first cells show whether it holds amounts.</summary>
    private const int CellsSampled = 50;

    private readonly List<string> bounded = [.. instance.Weights.Union([Problem.Sites, Duration])];

    /// <summary>
    /// The options that are typed, each of which has a field of its own name. Bounds have one for each weight, and parts are locked on
    /// their job's page.
    /// </summary>
    public static IEnumerable<ProblemOption> Options =>
        ProblemOptionList.All.Where(option => option is { Parse: not null, Key: not ("bounds" or "lock") });

    public Instance Instance => instance;

    public JobKind Kind { get; init; } = JobKind.Any;

    /// <summary>The ids of the only nodes to cover, which come from a file and have no field. Empty for all of them.</summary>
    public IReadOnlyList<string> Visit { get; set; } = [];

    public bool CoversEdges => this["cover"] == "edges";

    /// <summary>What is to be covered, in a word.</summary>
    public string Noun => CoversEdges ? "street" : "site";

    /// <summary>The columns of what is to be covered.</summary>
    public IReadOnlyList<SiteColumn> Columns => CoversEdges && instance is NetworkInstance network ? network.Arcs.Columns : instance.SiteColumns;

    public string Shape => this["shape"] ?? (Stated is not null && Kind.Shapes.Contains("tour") ? "tour" : Kind.Shapes[0]);

    /// <summary>The problem that the file states, in words; null unless it states a whole one.</summary>
    public string? Stated => instance.Stated is { IsRouting: true } stated ? InstanceFacts.Describe(stated) : null;

    /// <summary>What to aim for: <c>bounds</c> (the fewest parts), <c>total</c>, <c>parts</c> or <c>fleet</c>.</summary>
    public string Goal => this["goal"] ?? (Stated is not null && Kind.Goals.Contains("total") ? "total" : Kind.Goals[0]);

    /// <summary>The columns that a capacity or the main weight could name.</summary>
    public IEnumerable<string> Amounts => Columns.Where(HoldsAmounts).Select(column => column.Name);

    /// <summary>What may have a bound: each weight, the number of sites, and the duration that a speed adds.</summary>
    public IReadOnlyList<string> Bounded => bounded;

    /// <summary>By field. An error that belongs to no field is under the empty name.</summary>
    public Dictionary<string, string> Errors { get; } = [];

    public string DefaultWeight => instance.Weights[Instance.DefaultWeight(instance.WeightColumns)];

    /// <returns>Null for a field that is blank.</returns>
    public string? this[string name] => values.GetValueOrDefault(name)?.Trim() is { Length: > 0 } text ? text : null;

    /// <summary>A weight's name may be any text, so its field is named by its position.</summary>
    public string BoundField(string weight) => "bound-" + (bounded.Contains(weight)
        ? bounded.IndexOf(weight)
        : bounded.FindIndex(name => name.Equals(weight, StringComparison.OrdinalIgnoreCase)));

    public bool NeedsSpeed(string weight) => weight == Duration && !instance.Weights.Contains(Duration);

    public Unit UnitOf(string weight) => Array.Find(instance.WeightColumns, column => column.Name == weight)?.Unit ?? Unit.None;

    /// <summary>A kind's form as it begins.</summary>
    /// <param name="typed">The fields of another kind's form. They are kept, but for those that make the kind what it is.</param>
    public static ProblemForm Begin(Instance instance, JobKind kind, IEnumerable<KeyValuePair<string, string>> typed)
    {
        var kept = typed.Where(field => field.Key is not ("shape" or "goal" or "cover" or "noCrossing" or "weight"));
        return new ProblemForm(instance, kept.Concat(kind.Presets).ToDictionary()) { Kind = kind };
    }

    /// <summary>The form as it would be filled in to ask this again.</summary>
    public static ProblemForm Of(Instance instance, Problem problem, JobKind? kind = null)
    {
        var values = Options.ToDictionary(option => option.Key, option => string.Join("; ", option.Show(problem)));
        values["goal"] = problem switch
        {
            { Parts: not null } => "parts",
            { Fleet.Count: > 0 } => "fleet",
            { Minimise: Objective.Total } => "total",
            { Minimise: null } when ProblemWords.IsStated(problem) => "total",
            _ => "bounds",
        };
        if (values["goal"] == "total")
            values["minimise"] = "";
        var form = new ProblemForm(instance, values) { Kind = kind ?? JobKind.Any, Visit = problem.Visit };
        foreach (var (name, bound) in problem.Bounds)
            values[form.BoundField(name == Problem.MainWeight ? problem.Weight ?? form.DefaultWeight : name)] = $"{bound}";
        return form;
    }

    /// <summary>Puts an error beside the field for its option, or above the button where the form shows no such field.</summary>
    public void Refuse(string? option, string message)
    {
        option = option == "depots" ? "depot" : option;
        bool shown = option switch
        {
            null or "instance" or "shape" or "visit" => false,
            _ when Kind.Fixed.Any(preset => preset.Key == option) => false,
            _ when Options.Any(declared => declared.Key == option && declared.Arity == Arity.Flag) => false,
            "bounds" => true,
            "parts" => this["goal"] == option,
            "fleet" => this["goal"] is "parts" or "fleet",
            _ => values.ContainsKey(option),
        };
        Errors[shown ? option! : ""] = message;
    }

    public Field Field(string name, string label, string? hint = null, string? placeholder = null) =>
        new(name, label, this[name], Errors.GetValueOrDefault(name)) { Hint = hint, Placeholder = placeholder };

    /// <summary>The field for one of <see cref="Options"/>.</summary>
    public Field Option(string key, string? hint = null, string? placeholder = null) =>
        Field(key, ProblemWords.Label(Options.Single(option => option.Key == key)), hint, placeholder);

    /// <summary>The field for the bound on a weight.</summary>
    public Field Bound(string weight)
    {
        string unit = Quantity.Symbol(UnitOf(weight));
        string? hint = weight switch
        {
            Problem.Sites => "The most in one part.",
            _ when NeedsSpeed(weight) => "Distance over speed, plus service.",
            _ => Scale(weight, unit),
        };
        string name = weight == Problem.Sites ? $"{Noun}s" : weight;
        return Field(BoundField(weight), Show.Capital(unit.Length == 0 ? name : $"{name}, {unit}"), hint, "no bound") with { Weight = weight };
    }

    private static bool HoldsAmounts(SiteColumn column)
    {
        if (ColumnNames.IsLabel(column.Name) || ColumnNames.WordsOf(column.Name).Intersect([.. ColumnNames.X, .. ColumnNames.Y]).Any())
            return false;
        int cells = Math.Min(CellsSampled, column.Values.Count);
        return 2 * Enumerable.Range(0, cells).Count(site => SiteColumns.Amount(column, site) is not null) > cells;
    }

    /// <summary>A bound means little until one knows how large the whole is.</summary>
    private string? Scale(string weight, string unit)
    {
        if (weight != DefaultWeight || instance.NodeCount > (instance is MatrixInstance ? 2_000 : MostNodesSpanned))
            return null;
        int column = Instance.DefaultWeight(instance.WeightColumns);
        string Amount(IEnumerable<double> lengths) => $"{Show.Number(lengths.Sum())} {unit}".TrimEnd();
        if (CoversEdges && instance is NetworkInstance network && Streets.Of(network) is var streets)
            return instance.Snapped is null ? $"The streets add up to {Amount(streets.All.Select(street => streets.Length(column, street)))}." : null;
        if (Visit.Count > 0)
            return null;
        // On roads only the stops need joining, and not every junction of the map.
        var forest = instance is NetworkInstance { Snapped: not null, Graph: var roads }
            ? new TerminalForest(roads, roads.Weights[column], [.. Enumerable.Range(0, instance.SiteCount)]).Forest
            : MinimumForest.Of(Model.Of(instance, new Problem { Parts = 1 }).Main, threads: 1);
        return $"Joining all the sites takes {Amount(forest.Lengths)}.";
    }
}
