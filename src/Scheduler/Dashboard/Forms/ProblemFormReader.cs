using System.Text.Json;
using System.Text.RegularExpressions;
using Coppice.Contracts.Http;
using Coppice.Formats.Problems;
using Coppice.Solvers;
using Coppice.Solvers.Problems;
using Coppice.Solvers.Running;

namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>Reads a filled-in form as a sweep, which has lists only where a field has several values. Errors go to their fields.</summary>
internal sealed partial class ProblemFormReader(ProblemForm form)
{
    /// <returns>Null if the form now has errors.</returns>
    public Sweep? Read(params string[] instanceIds)
    {
        string goal = form.Goal;
        if (goal is "parts" or "fleet" && form[goal] is null)
            form.Errors[goal] = goal == "parts" ? "Say how many parts there may be." : "List the fleet, as in 900x2,500x10.";
        var problem = Options(goal);
        int[] parts = goal == "parts" ? Parse("parts", text => Array.ConvertAll(Values(text), WholeParts)) ?? [] : [];
        var bounds = Bounds(problem.Speed);
        var capacities = Parse("capacities", Capacities) ?? [];
        bool needsNoBound = capacities.Count > 0 || form.Stated is not null
            || problem is { PerDepot: not null } or { Minimise: Objective.Total, AllDepots.Count: > 0 };
        if (bounds.Count == 0 && goal is "bounds" or "total" && !needsNoBound && form.Errors.Count == 0)
            form.Errors[form.BoundField(form.DefaultWeight)] = "Give at least one bound.";
        var sweep = new Sweep
        {
            Instances = instanceIds,
            Parts = parts.Length > 1 ? parts : null,
            Bounds = Swept(bounds, "bounds", "bound"),
            Capacities = Swept(capacities, "capacities", "capacity"),
        };
        if (form.Errors.Count > 0)
            return null;

        problem = problem with
        {
            Bounds = Firsts(bounds),
            Capacities = Firsts(capacities),
            Any = problem.Any && bounds.Count > 1,
            Parts = parts.Length > 0 ? parts[0] : null,
            Weight = problem.Weight == form.DefaultWeight ? null : problem.Weight,
        };
        Solve.Prepare(form.Instance, problem);
        return sweep with { Problem = JsonElement.Parse(ProblemJson.Write(problem)) };
    }

    private static OrderedDictionary<string, Quantity> Firsts(OrderedDictionary<string, Quantity[]> limits) =>
        new(limits.Select(limit => KeyValuePair.Create(limit.Key, limit.Value[0])));

    /// <summary>Each <c>[COLUMN=]LIMIT</c>. A limit with no column is one more value for the column before it.</summary>
    private static OrderedDictionary<string, Quantity[]> Capacities(string text)
    {
        OrderedDictionary<string, Quantity[]> limits = [];
        string column = Problem.DefaultCapacity;
        foreach (string value in Values(text))
        {
            var (named, limit) = ProblemText.Capacities([value]).Single();
            column = value.Contains('=', StringComparison.Ordinal) ? named : column;
            limits[column] = [.. limits.GetValueOrDefault(column, []), limit];
        }
        return limits;
    }

    /// <summary>A bare comma does not separate values, since 1,5 and 1,200 are more likely one number each.</summary>
    private static string[] Values(string text) => Separator().Split(text.TrimEnd(',', ';'));

    private static int WholeParts(string text) => (int)ProblemText.Whole(text, "parts", int.MaxValue);

    [GeneratedRegex(@",\s+|;\s*")]
    private static partial Regex Separator();

    /// <summary>Every option but those that may have several values to sweep, each read as the command line reads it.</summary>
    private Problem Options(string goal)
    {
        // A file's own problem is for the least total, unless the count is asked for.
        var problem = new Problem
        {
            Visit = form.Visit,
            Minimise = goal == "total" ? Objective.Total : goal == "bounds" && form.Stated is not null ? Objective.Count : null,
        };
        foreach (var option in ProblemForm.Options.Where(option => option.Key is not ("capacities" or "parts")))
        {
            if (option.Key != "fleet" || goal is "parts" or "fleet")
                problem = Parse(option.Key, text => option.Parse!(problem, Texts(option, text))) ?? problem;
        }
        return problem;
    }

    /// <summary>A depot's id or name may hold a comma, so commas divide depots only if the whole is no site and has no semicolon.</summary>
    private string[] Texts(ProblemOption option, string text) => option switch
    {
        { Arity: not Arity.Repeatable } => [text],
        { Key: "depot" } when form.Instance.Ids.Contains(text) || form.Instance.SiteColumns.Any(column => column.Values.IndexOf(text) >= 0) => [text],
        { Key: "depot" } => text.Split(
            text.Contains(';', StringComparison.Ordinal) ? ';' : ',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
        _ => Values(text),
    };

    /// <summary>A sweep's list for the one limit that has several values, if one has.</summary>
    private JsonElement[]? Swept(OrderedDictionary<string, Quantity[]> limits, string field, string kind)
    {
        var swept = limits.Where(limit => limit.Value.Length > 1).ToList();
        if (swept.Count > 1)
            form.Errors[field] = $"Only one {kind} can have several values.";
        return swept is [var (name, values)]
            ? Array.ConvertAll(values, value => JsonSerializer.SerializeToElement(new Dictionary<string, string> { [name] = $"{value}" }))
            : null;
    }

    /// <summary>Each bound is tried alone, because a refusal of them together would not say which is at fault.</summary>
    private OrderedDictionary<string, Quantity[]> Bounds(Quantity? speed)
    {
        OrderedDictionary<string, Quantity[]> bounds = [];
        foreach (string weight in form.Bounded)
        {
            bool needsSpeed = form.NeedsSpeed(weight);
            Quantity Checked(string text)
            {
                if (needsSpeed && speed is null)
                    throw InputException.Refuse("speed", "A bound on duration needs a speed.");
                var bound = ProblemText.Amount(text, "bounds");
                Dictionary<string, Quantity> alone = new() { [weight] = bound };
                Model.Of(form.Instance, new Problem { Bounds = alone, Speed = needsSpeed ? speed : null });
                // With its unit, it reads better wherever the job is listed.
                return bound.Unit == Unit.None ? bound with { Unit = form.UnitOf(weight) } : bound;
            }

            if (Parse(form.BoundField(weight), text => Array.ConvertAll(Values(text), Checked)) is { } values)
                bounds[weight] = values;
        }
        return bounds;
    }

    /// <returns>The default for a field that is blank or at fault.</returns>
    private T? Parse<T>(string field, Func<string, T> parse)
    {
        try
        {
            return form[field] is { } text ? parse(text) : default;
        }
        catch (InputException error)
        {
            form.Errors.TryAdd(error.Option == "speed" ? error.Option : field, error.Message);
            return default;
        }
    }
}
