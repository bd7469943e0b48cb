using System.Globalization;
using System.Text;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Solvers;
using Coppice.Solvers.Instances;
using Coppice.Solvers.Problems;

namespace Coppice.Formats.Covers;

/// <summary>
/// Reads a result table back after a planner has sorted, edited and saved it. It is read as it stands; judging it is the
/// verifier's job.
/// </summary>
internal sealed class CoverCsv(Input input, Problem asked, Instance? instance)
{
    /// <summary>What a depot's row has for its part; also the column that names each part's depot, where there are several.</summary>
    public const string Depot = "depot";

    /// <summary>What a skipped site's row has for its part.</summary>
    public const string Skipped = "skipped";

    private readonly Problem problem = instance is null ? asked : StatedProblems.Apply(instance, asked);
    private readonly TextIndex? known = instance is null ? null : new TextIndex(instance.NodeIds);
    private ILookup<string, string>? byDigits;

    /// <summary>Ids between bars; a bar or backslash inside one follows a backslash.</summary>
    public static string JoinIds(IEnumerable<string> ids) =>
        string.Join(
            '|', ids.Select(id => id.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("|", @"\|", StringComparison.Ordinal)));

    public SavedCover Read()
    {
        using var source = TableReader.Open(input, IsHeader, out var table);
        int top = table.Preview.TakeWhile(row => !IsHeader(row)).Count();
        if (top == table.Preview.Count)
            throw input.Error("This is not a result: it is neither JSON nor a table with the columns id and part.");
        var header = new Header(table.Preview[top]);
        int id = Column("id"), part = Column("part"), order = Column("order"), parent = Column("parent"), via = Column("via"),
            back = Column("viaback"), depot = Column(Depot), edges = Column("edgeids"), edgesBack = Column("edgeidsback");
        if (!problem.Shape.IsRoute() && !problem.CoverEdges && parent < 0 && order < 0)
            throw input.Error(table.Preview[top].Line, $"A table of {problem.Shape.Name()}s needs the column parent.");
        if (problem.Shape.IsRoute() && parent >= 0 && order < 0)
            throw input.Error(
                table.Preview[top].Line, $"The table has parents, as trees do, but the problem asks for {problem.Shape.Name()}s.");

        int from = Column("from"), to = Column("to");
        if (problem.CoverEdges && (from | to) < 0)
            throw input.Error(table.Preview[top].Line, "A table of covered edges needs the columns from and to.");

        OrderedDictionary<string, List<Stop>> parts = [];
        List<string> listedDepots = [];
        table.Skip(top + 1);
        while (table.Read(header) is { } row)
        {
            if (row[id].IsEmpty)
                throw input.Error(row.Line, "The id is blank.");
            if (row.Text(part) == Depot)
                listedDepots.Add(Id(Text(id)));
            // A site with no part is left for the verifier to miss. It knows which sites may be skipped.
            if (row.Text(part) is "" or Depot or Skipped)
                continue;
            double position = row.Line;
            if (order >= 0 && !((Spelling.Read(row[order]) is { IsNumber: true } number) && double.IsFinite(position = number.Value)))
                throw input.Error(row.Line, $"The order {Cell.Fault(row[order], double.NaN)}.");
            parts.TryAdd(row.Text(part), []);
            parts[row.Text(part)].Add(new Stop(
                problem.CoverEdges ? Text(id) : Id(Text(id)),
                row.Line,
                position,
                OptionalId(parent),
                OptionalId(depot),
                WayOf(via, edges),
                WayOf(back, edgesBack),
                problem.CoverEdges ? (Id(Text(from)), Id(Text(to))) : default));

            string? OptionalId(int column) => Text(column) is { Length: > 0 } text ? Id(text) : null;

            Way WayOf(int passed, int used) => new(Array.ConvertAll(SplitIds(Text(passed)), Id), SplitIds(Text(used)));

            string Text(int column) => column < 0 ? "" : CsvCell.Unguard(row.Text(column));
        }
        var numbered = parts.OrderBy(entry => int.TryParse(entry.Key, CultureInfo.InvariantCulture, out int number)
            ? number
            : int.MaxValue);
        var depots = Depots(listedDepots);
        // A table that was written for one depot has no such column of its own, but may repeat one of the input's.
        bool namesDepots = depot >= 0 && Math.Max(depots.Count, listedDepots.Count) > 1;
        return new SavedCover([.. numbered.Select(entry =>
        {
            string? start = namesDepots ? DepotOf(entry.Key, entry.Value) : depots is [var only] ? only : null;
            var saved = problem.CoverEdges ? problem.Shape.IsRoute() ? StreetWalk(entry.Value, start) : StreetDistrict(entry.Value)
                : parent >= 0 && !problem.Shape.IsRoute() ? Tree(entry.Value)
                : Walk(entry.Value, start);
            return saved with { Depot = start };
        })]);

        int Column(string name) => header.Find(null, [name]) is [int first, ..] ? first : -1;
    }

    private static bool IsHeader(Row row) =>
        new Header(row) is var header && header.Find(null, ["id"]).Length > 0 && header.Find(null, ["part"]).Length > 0;

    private static SavedPart Tree(List<Stop> stops)
    {
        var joined = stops.FindAll(stop => stop.Parent is not null);
        return Part(stops, joined.SelectMany(stop => Edges([stop.Parent!, .. stop.There.Via, stop.Id])), joined.Select(stop => stop.There));
    }

    private static SavedPart Part(List<Stop> stops, IEnumerable<(string, string)> edges, IEnumerable<Way> ways) =>
        new([.. stops.Select(stop => stop.Id)], [.. edges])
        {
            EdgeIds = ways.SelectMany(way => way.EdgeIds).ToList() is [_, ..] ids ? ids : null,
        };

    private static IEnumerable<(string, string)> Edges(List<string> walk) => walk.Zip(walk.Skip(1));

    private SavedPart Walk(List<Stop> stops, string? depot)
    {
        stops = [.. stops.OrderBy(stop => stop.Order)];
        List<string> walk = [depot ?? stops[0].Id];
        List<(Way Way, string To)> legs = [.. stops.Skip(depot is null ? 1 : 0).Select(stop => (stop.There, stop.Id))];
        if (problem.Shape == Shape.Tour && legs.Count > 0)
            legs.Add((stops[^1].Back, walk[0]));
        foreach (var (way, to) in legs)
            walk.AddRange([.. way.Via, to]);
        return Part(stops, Edges(walk), legs.Select(leg => leg.Way));
    }

    /// <summary>A row's way lists streets that the district has besides its own, by two junctions and an id each.</summary>
    private static SavedPart StreetDistrict(List<Stop> stops)
    {
        var others = stops.SelectMany(stop => stop.There.Via.Chunk(2)
            .Select((ends, index) => (Ends: (ends[0], ends[^1]), Id: stop.There.EdgeIds.ElementAtOrDefault(index) ?? ""))).ToList();
        return new SavedPart([.. stops.Select(stop => stop.Id)], [.. stops.Select(stop => stop.Ends), .. others.Select(other => other.Ends)])
        {
            EdgeIds = [.. stops.Select(stop => stop.Id), .. others.Select(other => other.Id)],
        };
    }

    /// <summary>Where rows were moved, a way may not have an id for each of its edges. Those are left blank.</summary>
    private SavedPart StreetWalk(List<Stop> stops, string? depot)
    {
        stops = [.. stops.OrderBy(stop => stop.Order)];
        List<string> walk = [depot ?? stops[0].Ends.From], ids = [];
        foreach (var stop in stops)
        {
            Pass(stop.There, stop.Ends.From);
            walk.Add(stop.Ends.To);
            ids.Add(stop.Id);
        }
        if (problem.Shape == Shape.Tour)
            Pass(stops[^1].Back, walk[0]);
        return new SavedPart([.. stops.Select(stop => stop.Id)], [.. Edges(walk)]) { EdgeIds = ids };

        void Pass(Way way, string to)
        {
            string[] passed = walk[^1] == to && way.Via.Length == 0 ? [] : [.. way.Via, to];
            walk.AddRange(passed);
            ids.AddRange(way.EdgeIds.Length == passed.Length ? way.EdgeIds : passed.Select(_ => ""));
        }
    }

    /// <summary>The ids of the problem's depots. A problem may give names, which without the instance only the table can turn into ids.</summary>
    private IReadOnlyList<string> Depots(List<string> listed) => problem.AllDepots.Count == 0 ? []
        : instance is not null ? DepotFinder.Find(instance, problem).Ids
        : listed.Count > 0 ? listed
        : problem.AllDepots;

    /// <summary>The depot that most of a part's rows name, since a row that was moved from another part still names its old one.</summary>
    private string? DepotOf(string part, List<Stop> stops) =>
        stops.Where(stop => stop.Depot is not null).GroupBy(stop => stop.Depot).OrderByDescending(rows => rows.Count()).ToList() switch
        {
            [var first, var second, ..] when first.Count() == second.Count() => throw input.Error(
                second.First().Line,
                $"Part {Cell.Quote(part)} names the depots {Cell.Quote(first.Key!)} and {Cell.Quote(second.Key!)} equally often; it can have one."),
            [var most, ..] => most.Key,
            _ => null,
        };

    /// <summary>Excel saves 00501 as 501. Where only one site can be meant, that one is.</summary>
    private string Id(string text)
    {
        if (known is null || known.Find(text) >= 0 || !text.All(char.IsAsciiDigit))
            return text;
        byDigits ??= instance!.Ids.Where(id => id.StartsWith('0')).ToLookup(id => id.TrimStart('0'));
        return byDigits[text.TrimStart('0')].ToArray() is [string only] ? only : text;
    }

    private static string[] SplitIds(string text)
    {
        List<string> ids = [];
        var id = new StringBuilder();
        for (int at = 0; text.Length > 0 && at <= text.Length; at++)
        {
            if (at == text.Length || text[at] == '|')
            {
                ids.Add(id.ToString());
                id.Clear();
            }
            else
                id.Append(text[at] == '\\' && at + 1 < text.Length ? text[++at] : text[at]);
        }
        return [.. ids];
    }

    /// <summary>How a stop is reached: the sites passed, and the edges' ids if the table has them.</summary>
    private sealed record Way(string[] Via, string[] EdgeIds);

    /// <param name="Ends">Where the site is a street: its junctions, in the direction that it is served.</param>
    private sealed record Stop(string Id, int Line, double Order, string? Parent, string? Depot, Way There, Way Back, (string From, string To) Ends);
}
