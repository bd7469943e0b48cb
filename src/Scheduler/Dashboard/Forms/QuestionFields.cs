using Coppice.Contracts.Http;
using Coppice.Formats.Json;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>The label and hint of each field of the question, and whether it applies to the input.</summary>
internal sealed class QuestionFields(ProblemForm form)
{
    private const int AmountsNamed = 4;

    private readonly string[] amounts = [.. form.Amounts];

    /// <summary>The kind's own, then those that every kind has.</summary>
    public IEnumerable<Section> Sections =>
    [
        .. form.Kind.Sections,
        new("more-search", "Algorithm, time limit and name", "algorithm", "timeLimitSeconds", "iterations", "seed", "name"),
        new("more-timing", "Priority, later start and schedule", "priority", "startAt", "cron", "timeZone"),
    ];

    public Field Capacity => form.Option("capacities", CapacityHint, "no capacity") with { Label = "Capacity" };

    private string CapacityHint => amounts.Length == 0
        ? "On the sum of a column, as in weight=900."
        : $"On the sum of {Words.List(amounts, "or", AmountsNamed)}, as in {amounts[0]}=40.";

    private Instance Instance => form.Instance;

    private string MainWeight => form["weight"] ?? form.DefaultWeight;

    /// <summary>Those of these fields that apply.</summary>
    public List<Field> Of(string[] names) => [.. names.Where(Applies).Select(Describe)];

    /// <summary>Whether a field is at fault, or says more than its default.</summary>
    public bool IsInUse(Field field) => field.Error is not null || field.Name switch
    {
        "weight" => MainWeight != form.DefaultWeight,
        "algorithm" => field.Value is not (null or Problem.DefaultAlgorithm),
        "cover" => form.CoversEdges,
        "timeZone" => false,
        _ => field.Value is not null,
    };

    private bool Applies(string name) => name switch
    {
        "speed" or "duration" => form.NeedsSpeed(ProblemForm.Duration),
        _ when form.Kind == JobKind.Any => true,
        "directed" => Instance is MatrixInstance or NetworkInstance { Map: null, Snapped: null, Arcs.AreTwoWay: false },
        "required" => form.Columns.Count > 0,
        _ => true,
    };

    private Field Describe(string name) => name switch
    {
        "depot" => form.Option(name, $"{(form.CoversEdges ? "A junction's id" : "A site's id or name")}"
            + $"{(Instance.Layout is null ? "" : "; or click it on the map")}. With several, as in north; south, each part has one."),
        "perDepot" => form.Option(name, "A number, or a column.", "no limit"),
        "service" => form.Option(name, $"Added for each {form.Noun}: a number or a column, or duration=20min."),
        "speed" => form.Option(name, "Such as 50km/h. It adds the weight duration."),
        "duration" => form.Bound(ProblemForm.Duration) with { Label = "Bound on duration" },
        "weight" => form.Option(name, "What the total, even loads and a fleet refer to.") with
        {
            Value = MainWeight,
            Choices = [.. Instance.Weights.Union([Problem.Sites, ProblemForm.Duration, .. amounts, MainWeight])],
        },
        "minimise" => form.Option(name, "Left blank, it follows the aim above.") with
        {
            Choices = ["", .. Enum.GetValues<Objective>().Select(objective => objective.Name())],
        },
        "cover" => form.Option(name, "With edges, every street of a network.") with { Choices = ["sites", "edges"] },
        "required" => form.Field(name, "Required column", form.CoversEdges
            ? "Only streets with a value in it, or with one of some values: highway=primary,residential."
            : "Only sites whose cell in it is not blank, zero or false.", $"every {form.Noun}"),
        "directed" => Switch(name, "Each direction has its own weight, and arcs go one way"),
        "skipUnreachable" => Switch(name, $"Skip the {form.Noun}s that no part can serve"),
        "noCrossing" => Switch(name, "No cable crosses another"),
        "algorithm" => form.Option(name, "Only auto searches; the others run as published.") with { Choices = Solver.Algorithms },
        "timeLimitSeconds" => form.Option(name, "How long auto searches.", "5s"),
        "iterations" => form.Option(name, "In place of a time limit, for a run that repeats."),
        "name" => form.Field(name, "Name", "By default the file's."),
        "priority" => form.Field(name, "Priority", $"From -{Api.MaxPriority} to {Api.MaxPriority}. The higher goes first.", "0"),
        "startAt" => form.Field(name, "Start at", "Left blank, it starts now.") with { Type = "datetime-local" },
        "cron" => form.Field(name, "Repeat at", "0 22 * * 1-5 is 22:00 on weekdays: the minute, hour, day, month and weekday.", "never"),
        "timeZone" => form.Field(name, "Time zone", "Of the start or the schedule, such as Europe/Paris.", "UTC"),
        _ => form.Option(name),
    };

    private Field Switch(string name, string label) => form.Field(name, label) with { Type = "checkbox" };
}
