using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>Finds a table's header under any titles, and the pair of columns that holds its points or edges.</summary>
internal sealed class Planner
{
    private readonly Input input;
    private readonly string? kind;
    private readonly List<Candidate> candidates;

    public Planner(Input input)
    {
        this.input = input;
        var options = input.Options;
        kind = options.Format?.ToLowerInvariant();
        Candidate globe = new(Pair.LongitudeLatitude, new(options.LongitudeColumn, ColumnNames.Longitude, "lon-column"),
            new(options.LatitudeColumn, ColumnNames.Latitude, "lat-column"));
        Candidate plane = new(
            Pair.XY, new(options.XColumn, ColumnNames.X, "x-column"), new(options.YColumn, ColumnNames.Y, "y-column"));
        Candidate edges = new(Pair.FromTo, new(options.FromColumn, ColumnNames.From, "from-column", ColumnNames.FromWords),
            new(options.ToColumn, ColumnNames.To, "to-column", ColumnNames.ToWords));
        candidates = [globe, plane, edges, globe with { Loosely = true }, plane with { Loosely = true }, edges with { Loosely = true }];
        if (candidates.Exists(candidate => candidate.IsAsked))
            candidates.RemoveAll(candidate => !candidate.IsAsked);
        // The columns of a nodes file may well be called "open from" and "open to".
        candidates.RemoveAll(candidate => options.IsNodes && candidate.Pair == Pair.FromTo);
        candidates.RemoveAll(candidate => kind == "matrix" || kind == (candidate.Pair == Pair.FromTo ? "points" : "edges"));
    }

    public bool IsHeader(Row row) => Match(row) is not null;

    /// <summary>The plan that a header or the options give, if they give one.</summary>
    public Plan? ByName(Table table)
    {
        var rows = table.Preview;
        for (int index = 0; index < rows.Count; index++)
        {
            // A title such as "Sites; x and y in metres" is passed over where the true header follows.
            if (Match(rows[index]) is not { } seen || (index + 1 < rows.Count && IsTitle(rows[index], seen, rows[index + 1])))
                continue;
            if (seen is { Loosely: true, Pair: Pair.FromTo } && !IsLastHeader(rows, index))
                continue;
            if (table.Delimiter == ' ')
                Regroup(table, index);
            if (Match(rows[index]) is not { } candidate)
                continue;
            var header = new Header(rows[index]);
            var (first, second) = (candidate.First.In(header, input, candidate.Loosely),
                candidate.Second.In(header, input, candidate.Loosely));
            if (first == second)
                throw input.Error(
                    rows[index].Line,
                    $"The column {Cell.Quote(header[first])} cannot be both --{candidate.First.Flag} and --{candidate.Second.Flag}.");
            if (candidate.Pair != Pair.FromTo && Edges?.First.Find(header, false) is [0] && Edges.Second.Find(header, false) is [1])
                throw input.Error(rows[index].Line,
                    "The table has both coordinates and the ends of edges; choose with --input-format points or edges.");

            // Columns given by number may belong to a table with no header.
            bool isData = candidate.IsAsked && IsData(rows[index], candidate.Pair, first, second);
            if (isData)
                header = new Header([.. Enumerable.Repeat("", rows.Max(row => row.Count))], rows[index].Line);
            if (rows.Take(index)
                .FirstOrDefault(row => candidate.Pair != Pair.FromTo && IsData(row, candidate.Pair, first, second)) is { } early)
                throw input.Error(
                    early.Line, $"This row looks like a site, but the header is below it, on {input.Place(rows[index].Line)}.");
            return new Plan(candidate.Pair, header, first, second, isData ? index : index + 1);
        }
        if (candidates.Find(candidate => candidate.IsAsked) is { } asked)
        {
            var header = new Header(rows.MaxBy(row => row.Filled)!);
            var missing = asked.First.In(header, input, false) < 0 ? asked.First : asked.Second;
            asked.Second.In(header, input, false);
            throw input.Error($"--{missing.Flag} is needed too; the table has {header.Listed()}.");
        }
        return null;
    }

    /// <summary>The plan for a table with no header, where its cells leave one meaning.</summary>
    public Plan? ByShape(Table table)
    {
        var rows = table.Preview.SkipWhile(row => row.Filled == 1).ToList();
        if (rows.Count == 0)
            return null;
        // A letter for each column: n where it is all numbers, t where it is text.
        string shape = string.Concat(Enumerable.Range(0, rows[0].Filled).Select(column =>
            NumberColumn.IsNumber(rows[0][column]) && rows.Count(row => NumberColumn.IsNumber(row[column])) * 2 > rows.Count
                ? 'n'
                : 't'));
        bool counted = Cell.CountUp(rows.Select(row => row.Text(0)));
        bool notEnds = rows.Exists(row => !Cell.TryWhole(row[1], out _));
        string[]? names = shape switch
        {
            "nn" when kind != "edges" => ["x", "y"],
            "tnn" when kind != "edges" => ["id", "x", "y"],
            "nnn" when kind == "points" || (kind != "edges" && counted && notEnds) => ["id", "x", "y"],
            [_, _, 'n'] when kind == "edges" || (kind != "points" && shape == "ttn") => ["from", "to", "distance"],
            _ => null,
        };
        if (names is null)
            return null;
        input.Warnings.Add($"The table has no header, so its columns are read as {string.Join(", ", names)}."
            + (names[^1] == "y" ? " If they are degrees, give --lat-column and --lon-column." : ""));
        int first = names[0] == "id" ? 1 : 0;
        var pair = names[^1] == "y" ? Pair.XY : Pair.FromTo;
        return new Plan(pair, new Header(names, rows[0].Line), first, first + 1, table.Preview.Count - rows.Count);
    }

    private Candidate? Edges => candidates.Find(candidate => candidate.Pair == Pair.FromTo);

    private static bool IsData(Row row, Pair pair, int first, int second) => pair == Pair.FromTo
        ? Enumerable.Range(0, row.Filled).Any(column => column != first && column != second && NumberColumn.IsNumber(row[column]))
        : NumberColumn.IsNumber(row[first]) && NumberColumn.IsNumber(row[second]);

    /// <summary>"From" and "to" are common words, so a phrase with them counts only above numbers, and with no better header below.</summary>
    private bool IsLastHeader(IReadOnlyList<Row> rows, int index) =>
        index + 1 < rows.Count && IsData(rows[index + 1], Pair.FromTo, -1, -1) && !IsData(rows[index], Pair.FromTo, -1, -1)
        && !rows.Skip(index + 1).Any(row => Match(row) is { Loosely: false });

    private bool IsTitle(Row row, Candidate match, Row next) =>
        !match.IsAsked && (match.Loosely || next.Filled > row.Filled) && Match(next) is { Loosely: false };

    private Candidate? Match(Row row)
    {
        // Only an option can make a header of a row of numbers, and a matrix's rows are long.
        if (row.Filled < 2 || (!candidates.Exists(candidate => candidate.IsAsked) && row.IsAllNumbers()))
            return null;
        var header = new Header(row);
        var matches = candidates.FindAll(candidate =>
            candidate.First.Find(header, candidate.Loosely) is [int first, ..]
                && candidate.Second.Find(header, candidate.Loosely) is [int second, ..]
            && Math.Max(first, second) < row.Filled && (first != second || candidate.IsAsked));
        // Two latitudes, such as origin_lat and dest_lat, belong to the ends of edges.
        return matches is [{ Loosely: true } points, .., { Pair: Pair.FromTo } edges] && points.First.Find(header, loosely: true).Length > 1
            ? edges
            : matches.FirstOrDefault();
    }

    /// <summary>
    /// Mends a header that spaces have cut into more names than its rows have cells. Where that fails, the last names may
    /// be those of blank columns; but then at most one name may stand before the pair, or the pair could have shifted.
    /// </summary>
    private void Regroup(Table table, int index)
    {
        var row = table.Preview[index];
        int width = table.Preview.Skip(index + 1).Select(below => below.Filled).DefaultIfEmpty(row.Filled).Max();
        if (SpacedHeader.Mend(row, width) || Match(row) is not { } match)
            return;
        var header = new Header(row);
        int last = Math.Max(match.First.Find(header, match.Loosely)[0], match.Second.Find(header, match.Loosely)[0]);
        if (last > 2 || row[0] is [(byte)'#' or (byte)'%'])
            throw input.Error(row.Line,
                $"The header has {row.Filled} words, but the rows have {width} cells; put names that have spaces in quotation marks.");
    }

    /// <param name="EndWords">For an end of an edge, the words that a phrase for it may have.</param>
    private sealed record Role(string? Option, string[] Usual, string Flag, string[]? EndWords = null)
    {
        public int[] Find(Header header, bool loosely) =>
            loosely && Option is null && EndWords is not null ? header.FindEnd(EndWords) : header.Find(Option, Usual, loosely);

        public int In(Header header, Input input, bool loosely) => header.Single(input, Find(header, loosely), Option, Flag);
    }

    private sealed record Candidate(Pair Pair, Role First, Role Second, bool Loosely = false)
    {
        public bool IsAsked => First.Option is not null || Second.Option is not null;
    }
}
