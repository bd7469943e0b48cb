using System.Globalization;
using System.Text;
using Coppice.Formats.Json;
using Coppice.Formats.Reading;
using Coppice.Formats.Tables;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Covers;

/// <summary>
/// Reads a result table back after a planner has sorted, edited and saved it. It is read as it stands; judging it is the
/// verifier's job.
/// </summary>
internal sealed class CoverCsv(Input input, Problem problem, Instance? instance)
{
    /// <summary>What the depot's row has for its part.</summary>
    public const string Depot = "depot";

    private readonly TextIndex? known = instance is null ? null : new TextIndex(instance.NodeIds);
    private ILookup<string, string>? byDigits;

    /// <summary>Ids between bars; a bar or backslash inside one follows a backslash.</summary>
    public static string JoinVia(IEnumerable<string> ids) =>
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
            back = Column("viaback");
        if (problem.Shape == Shape.Tree && parent < 0 && order < 0)
            throw input.Error(table.Preview[top].Line, "A table of trees needs the column parent.");
        if (problem.Shape != Shape.Tree && parent >= 0 && order < 0)
            throw input.Error(
                table.Preview[top].Line, $"The table has parents, as trees do, but the problem asks for {problem.Shape.Name()}s.");

        OrderedDictionary<string, List<Stop>> parts = [];
        table.Skip(top + 1);
        while (table.Read(header) is { } row)
        {
            if (row[id].IsEmpty)
                throw input.Error(row.Line, "The id is blank.");
            // A site with no part is left for the verifier to miss.
            if (row[part].IsEmpty || row.Text(part) == Depot)
                continue;
            double position = row.Line;
            if (order >= 0 && !((Spelling.Read(row[order]) is { IsNumber: true } number) && double.IsFinite(position = number.Value)))
                throw input.Error(row.Line, $"The order {Cell.Fault(row[order], double.NaN)}.");
            parts.TryAdd(row.Text(part), []);
            parts[row.Text(part)].Add(new Stop(
                Id(Text(id)), position, Text(parent) is { Length: > 0 } above ? Id(above) : null, SplitVia(Text(via)), SplitVia(Text(back))));

            string Text(int column) => column < 0 ? "" : CsvCell.Unguard(row.Text(column));
        }
        var numbered = parts.OrderBy(entry => int.TryParse(entry.Key, CultureInfo.InvariantCulture, out int number)
            ? number
            : int.MaxValue);
        return new SavedCover(
            [.. numbered.Select(entry => parent >= 0 && problem.Shape == Shape.Tree ? Tree(entry.Value) : Walk(entry.Value))]);

        int Column(string name) => header.Find(null, [name]) is [int first, ..] ? first : -1;
    }

    private static bool IsHeader(Row row) =>
        new Header(row) is var header && header.Find(null, ["id"]).Length > 0 && header.Find(null, ["part"]).Length > 0;

    private static SavedPart Tree(List<Stop> stops) => new(
        [.. stops.Select(stop => stop.Id)],
        [.. stops.Where(stop => stop.Parent is not null).SelectMany(stop => Edges([stop.Parent!, .. stop.Via, stop.Id]))]);

    private static IEnumerable<(string, string)> Edges(List<string> walk) => walk.Zip(walk.Skip(1));

    private SavedPart Walk(List<Stop> stops)
    {
        stops = [.. stops.OrderBy(stop => stop.Order)];
        List<string> walk = problem.Depot is null ? [] : [problem.Depot];
        foreach (var stop in stops)
            walk.AddRange(walk.Count == 0 ? [stop.Id] : [.. stop.Via, stop.Id]);
        if (problem.Shape == Shape.Tour && walk.Count > 1)
            walk.AddRange([.. stops[^1].Back, walk[0]]);
        return new SavedPart([.. stops.Select(stop => stop.Id)], [.. Edges(walk)]);
    }

    /// <summary>Excel saves 00501 as 501. Where only one site can be meant, that one is.</summary>
    private string Id(string text)
    {
        if (known is null || known.Find(text) >= 0 || !text.All(char.IsAsciiDigit))
            return text;
        byDigits ??= instance!.Ids.Where(id => id.StartsWith('0')).ToLookup(id => id.TrimStart('0'));
        return byDigits[text.TrimStart('0')].ToArray() is [string only] ? only : text;
    }

    private string[] SplitVia(string text)
    {
        List<string> ids = [];
        var id = new StringBuilder();
        for (int at = 0; text.Length > 0 && at <= text.Length; at++)
        {
            if (at == text.Length || text[at] == '|')
            {
                ids.Add(Id(id.ToString()));
                id.Clear();
            }
            else
                id.Append(text[at] == '\\' && at + 1 < text.Length ? text[++at] : text[at]);
        }
        return [.. ids];
    }

    private sealed record Stop(string Id, double Order, string? Parent, string[] Via, string[] Back);
}
