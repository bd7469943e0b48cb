using System.Globalization;
using System.Text.Json;
using Coppice.Formats.Covers;
using Coppice.Formats.Json;
using Coppice.Solvers;
using static Coppice.Formats.Problems.ProblemText;

namespace Coppice.Formats.Problems;

/// <summary>Every option of a problem, in the order of help and of written JSON. To add one, add it here and to <see cref="Problem"/>.</summary>
internal static class ProblemOptionList
{
    public static IReadOnlyList<ProblemOption> All { get; } =
    [
        new("shape", JsonKinds.String, "What a part is. Default: tree.")
        {
            Flags = ["--shape"],
            ValueName = "tree|path|tour|district",
            Parse = (problem, texts) => problem with { Shape = Shape(texts[0]) },
            Show = problem => problem.Shape == Solvers.Shape.Tree ? [] : [problem.Shape.Name()],
            Write = (json, problem) => json.Text(problem.Shape == Solvers.Shape.Tree ? null : problem.Shape.Name()),
        },
        new("bounds", JsonKinds.Object | JsonKinds.Quantity, "The most that a part may weigh: 500, 25km, duration=8h, sites=25.")
        {
            Flags = ["--bound"],
            Arity = Arity.Repeatable,
            ValueName = "[NAME=]VALUE",
            Parse = (problem, texts) => problem with { Bounds = Bounds(texts) },
            Show = problem => Named(problem.Bounds, bound => bound.ToString()),
            Read = (problem, value) => problem with { Bounds = JsonValues.ByName(value, "bounds", text => Amount(text, "bounds")) },
            Write = (json, problem) => json.Quantities(problem.Bounds),
        },
        Switch("any", "--any", "One of the bounds is enough for a part.", problem => problem.Any, (problem, on) => problem with { Any = on }),
        new("capacities", JsonKinds.Object | JsonKinds.Quantity, "The most of a column, by default demand, in a part's own sites: 40, weight=900.")
        {
            Flags = ["--capacity"],
            Arity = Arity.Repeatable,
            ValueName = "[COLUMN=]LIMIT",
            Parse = (problem, texts) => problem with { Capacities = Capacities(texts) },
            Show = problem => Named(problem.Capacities, limit => limit.ToString()),
            Read = (problem, value) => problem with
            {
                Capacities = JsonValues.ByName(value, "capacities", text => Amount(text, "capacities"), Problem.DefaultCapacity),
            },
            Write = (json, problem) => json.Quantities(problem.Capacities),
        },
        new("fleet", JsonKinds.Array | JsonKinds.String, "A limited stock of parts: 900x2,500x10,300. In JSON also a list of {bound, count}.")
        {
            Flags = ["--fleet"],
            ValueName = "BOUNDxCOUNT,...",
            Parse = (problem, texts) => problem with { Fleet = Fleet(texts[0]) },
            Show = problem => problem.Fleet.Count == 0 ? [] : [string.Join(',', problem.Fleet.Select(entry => $"{entry.Bound}x{entry.Count}"))],
            Read = (problem, value) => problem with { Fleet = JsonValues.Fleet(value) },
            Write = (json, problem) => json.Fleet(problem.Fleet),
        },
        Integer("parts", "--parts", "K", "At most K parts; by default with the heaviest as light as possible.",
            problem => problem.Parts, (problem, parts) => problem with { Parts = (int)parts }, int.MaxValue),
        new("minimise", JsonKinds.String, "What to make small. Default: count, or heaviest with a number of parts.")
        {
            Flags = ["--minimise", "--minimize"],
            ValueName = "count|total|heaviest",
            Parse = (problem, texts) => problem with { Minimise = Objective(texts[0]) },
            Show = problem => OneOrNone(problem.Minimise?.Name()),
            Write = (json, problem) => json.Text(problem.Minimise?.Name()),
        },
        Text("weight", "--weight", "NAME", "The main weight, which totals, a nameless bound and a fleet are on; or a column to even out.",
            problem => problem.Weight, (problem, name) => problem with { Weight = name }),
        new("service", JsonKinds.Object | JsonKinds.Quantity, "A number or column added to a weight at each of a part's own sites: duration=20min.")
        {
            Flags = ["--service"],
            Arity = Arity.Repeatable,
            ValueName = "[NAME=]NUMBER|COLUMN",
            Parse = (problem, texts) => problem with { Service = Services(texts) },
            Show = problem => Named(problem.Service, service => service.Amount?.ToString() ?? service.Column!),
            Read = (problem, value) => problem with { Service = JsonValues.ByName(value, "service", Service) },
            Write = (json, problem) => json.Services(problem.Service),
        },
        new("speed", JsonKinds.Quantity, "Adds the weight duration = distance / V: 50km/h, 30mph.")
        {
            Flags = ["--speed"],
            ValueName = "V",
            Parse = (problem, texts) => problem with { Speed = Amount(texts[0], "speed") },
            Show = problem => OneOrNone(problem.Speed?.ToString()),
            Write = (json, problem) => json.Quantity(problem.Speed),
        },
        new("depot", JsonKinds.String, "The id or name of a site from which parts start. With several, each part has one.")
        {
            Flags = ["--depot"],
            Arity = Arity.Repeatable,
            ValueName = "ID",
            Parse = (problem, ids) => ids is [var only] ? problem with { Depot = only } : problem with { Depots = ids },
            Show = problem => problem.AllDepots,
            Write = (json, problem) => json.Text(problem.Depot),
        },
        new("depots", JsonKinds.Array, "The ids or names of several depots. Each part has one, of the solver's choice.")
        {
            Read = (problem, value) => problem with { Depots = JsonValues.Texts(value, "depots") },
            Write = (json, problem) => json.Texts(problem.Depots),
        },
        new("perDepot", JsonKinds.Integer | JsonKinds.String, "The most parts from each depot: a number, or a column.")
        {
            Flags = ["--per-depot"],
            ValueName = "N|COLUMN",
            Parse = (problem, texts) => problem with { PerDepot = PerDepot(texts[0]) },
            Show = problem => OneOrNone(problem.PerDepot?.Column ?? problem.PerDepot?.Count?.ToString(CultureInfo.InvariantCulture)),
            Write = (json, problem) =>
            {
                json.Number(problem.PerDepot?.Count);
                json.Text(problem.PerDepot?.Column);
            },
        },
        Switch("directed", "--directed", "Each direction has its own weight, and an arc goes one way only. For paths and tours.",
            problem => problem.Directed, (problem, on) => problem with { Directed = on }),
        Switch("skipUnreachable", "--skip-unreachable", "Cover the sites that some part can serve, and list the others.",
            problem => problem.SkipUnreachable, (problem, on) => problem with { SkipUnreachable = on }),
        new("visit", JsonKinds.Array, "Only these nodes are sites, and the others may be passed: a table with a column id, or in JSON the ids.")
        {
            Flags = ["--visit"],
            ValueName = "FILE",
            Read = (problem, value) => problem with { Visit = JsonValues.Ids(value, "visit") },
            Write = (json, problem) => json.Texts(problem.Visit),
        },
        new("cover", JsonKinds.String, "What is to be covered. With edges, every street of a network. Default: sites.")
        {
            Flags = ["--cover"],
            ValueName = "sites|edges",
            Parse = (problem, texts) => problem with { CoverEdges = CoversEdges(texts[0]) },
            Show = problem => problem.CoverEdges ? ["edges"] : [],
            Write = (json, problem) => json.Text(problem.CoverEdges ? "edges" : null),
        },
        Text("required", "--required", "COLUMN", "Cover only the nodes, or edges, whose cell in this column is not blank, zero or false.",
            problem => problem.Required, (problem, column) => problem with { Required = column }),
        Switch("noCrossing", "--no-crossing", "For trees on points: no edge crosses another, and a tree leaves its depot by one edge.",
            problem => problem.NoCrossing, (problem, on) => problem with { NoCrossing = on }),
        Text("algorithm", "--algorithm", "NAME", $"{Words.List(Solver.Algorithms, "or")}. Default: auto.",
            problem => problem.Algorithm == Problem.DefaultAlgorithm ? null : problem.Algorithm,
            (problem, name) => problem with { Algorithm = name }) with { IsAboutSearch = true },
        new("timeLimitSeconds", JsonKinds.Quantity, "How long auto searches: 10s, 2min; 0 only constructs. Default: 5s.")
        {
            Flags = ["--time-limit"],
            ValueName = "TIME",
            IsAboutSearch = true,
            Parse = (problem, texts) => problem with { TimeLimit = TimeLimit(texts[0]) },
            Show = problem => OneOrNone(problem.TimeLimit?.TotalSeconds.ToString(CultureInfo.InvariantCulture)),
            Write = (json, problem) => json.Quantity(problem.TimeLimit?.TotalSeconds),
        },
        Integer("iterations", "--iterations", "N",
            "Search for N iterations (about 100,000 a second) in place of a time limit, so that a run repeats exactly.",
            problem => problem.Iterations, (problem, count) => problem with { Iterations = count }) with { IsAboutSearch = true },
        Integer("seed", "--seed", "N", "The seed of the search.",
            problem => problem.Seed, (problem, seed) => problem with { Seed = seed }) with { IsAboutSearch = true },
        new("start", JsonKinds.Object, "An earlier result for auto to repair and improve.")
        {
            Flags = ["--start"],
            ValueName = "RESULT",
            IsAboutSearch = true,
            Read = (problem, value) => problem with { Start = CoverJson.Read(value, cause => InputException.Refuse("start", $"start: {cause}")) },
            Write = (json, problem) => json.Cover(problem.Start),
        },
        new("lock", JsonKinds.Array | JsonKinds.String, "The parts of the start that stay as they are, by number: 1,3.")
        {
            Flags = ["--lock"],
            ValueName = "N,...",
            IsAboutSearch = true,
            Parse = (problem, texts) => problem with { Lock = PartNumbers(texts[0].Split(',')) },
            Show = problem => problem.Lock.Count == 0 ? [] : [string.Join(',', problem.Lock)],
            Read = (problem, value) => problem with
            {
                Lock = PartNumbers(value.ValueKind == JsonValueKind.Array
                    ? JsonValues.Texts(value, "lock")
                    : JsonValues.Scalar(value, "lock").Split(',')),
            },
            Write = (json, problem) => json.Numbers(problem.Lock),
        },
    ];

    private static ProblemOption Switch(string key, string flag, string help, Func<Problem, bool> get, Func<Problem, bool, Problem> set) =>
        new(key, JsonKinds.Boolean, help)
        {
            Flags = [flag],
            Arity = Arity.Flag,
            Parse = (problem, _) => set(problem, true),
            Show = problem => get(problem) ? [ProblemOption.On] : [],
            Read = (problem, value) => value.ValueKind is JsonValueKind.True or JsonValueKind.False
                ? set(problem, value.GetBoolean())
                : throw InputException.Refuse(key, $"'{key}' must be true or false."),
            Write = (json, problem) => json.Flag(get(problem)),
        };

    private static ProblemOption Text(
        string key, string flag, string valueName, string help, Func<Problem, string?> get, Func<Problem, string, Problem> set) =>
        new(key, JsonKinds.String, help)
        {
            Flags = [flag],
            ValueName = valueName,
            Parse = (problem, texts) => set(problem, texts[0]),
            Show = problem => OneOrNone(get(problem)),
            Write = (json, problem) => json.Text(get(problem)),
        };

    private static ProblemOption Integer(
        string key, string flag, string valueName, string help, Func<Problem, long?> get, Func<Problem, long, Problem> set,
        long most = long.MaxValue) =>
        new(key, JsonKinds.Integer, help)
        {
            Flags = [flag],
            ValueName = valueName,
            Parse = (problem, texts) => set(problem, Whole(texts[0], key, most)),
            Show = problem => OneOrNone(get(problem)?.ToString(CultureInfo.InvariantCulture)),
            Write = (json, problem) => json.Number(get(problem)),
        };

    private static IEnumerable<string> OneOrNone(string? text) => text is null ? [] : [text];

    private static IEnumerable<string> Named<T>(IReadOnlyDictionary<string, T> values, Func<T, string> show) =>
        values.Select(each => (each.Key == Problem.MainWeight ? "" : $"{each.Key}=") + show(each.Value));
}
