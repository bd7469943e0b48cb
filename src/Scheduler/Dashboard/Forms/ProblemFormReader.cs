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
    public Sweep? Read(string instanceId)
    {
        string goal = form["goal"] ?? "bounds";
        if (goal is "parts" or "fleet" && form[goal] is null)
            form.Errors[goal] = goal == "parts" ? "Say how many parts there may be." : "List the fleet, as in 900x2,500x10.";
        var problem = Options() with { Fleet = goal != "bounds" ? Parse("fleet", ProblemText.Fleet) ?? [] : [] };
        int[] parts = goal == "parts" ? Parse("parts", text => Array.ConvertAll(Values(text), WholeParts)) ?? [] : [];
        var bounds = Bounds(problem.Speed);
        if (bounds.Count == 0 && goal == "bounds" && form.Errors.Count == 0)
            form.Errors[form.BoundField(form.DefaultWeight)] = "Give at least one bound.";
        var swept = bounds.Where(bound => bound.Value.Length > 1).ToList();
        if (swept.Count > 1)
            form.Errors["bounds"] = "Only one bound can have several values.";
        if (form.Errors.Count > 0)
            return null;

        problem = problem with
        {
            Bounds = new OrderedDictionary<string, Quantity>(bounds.Select(bound => KeyValuePair.Create(bound.Key, bound.Value[0]))),
            Any = form["any"] is not null && bounds.Count > 1,
            Parts = parts.Length > 0 ? parts[0] : null,
        };
        Solve.Prepare(form.Instance, problem);
        return new Sweep
        {
            Instances = [instanceId],
            Problem = JsonElement.Parse(ProblemJson.Write(problem)),
            Parts = parts.Length > 1 ? parts : null,
            Bounds = swept is [var (name, values)]
                ? [.. values.Select(value => JsonSerializer.SerializeToElement(new Dictionary<string, string> { [name] = $"{value}" }))]
                : null,
        };
    }

    /// <summary>A bare comma does not separate values, since 1,5 and 1,200 are more likely one number each.</summary>
    private static string[] Values(string text) => Separator().Split(text.TrimEnd(',', ';'));

    private static int WholeParts(string text) => (int)ProblemText.Whole(text, "parts", int.MaxValue);

    [GeneratedRegex(@",\s+|;\s*")]
    private static partial Regex Separator();

    private Problem Options() => new()
    {
        Shape = Parse("shape", ProblemText.Shape),
        Weight = form["weight"] == form.DefaultWeight ? null : form["weight"],
        Depot = form["depot"],
        Service = Parse("service", text => ProblemText.Services(Values(text))) ?? [],
        Speed = Parse<Quantity?>("speed", text => ProblemText.Amount(text, "speed")),
        Algorithm = form["algorithm"] ?? Problem.DefaultAlgorithm,
        TimeLimit = Parse<TimeSpan?>("timeLimitSeconds", text => ProblemText.TimeLimit(text)),
        Iterations = Parse<long?>("iterations", text => ProblemText.Whole(text, "iterations")),
        Seed = Parse<long?>("seed", text => ProblemText.Whole(text, "seed")),
    };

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
