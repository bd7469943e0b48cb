using System.Globalization;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Tables;

/// <summary>The names of a table's columns.</summary>
internal sealed class Header(string[] names, int line)
{
    private readonly string[] keys = Array.ConvertAll(names, ColumnNames.Key);
    private readonly string[][] words = Array.ConvertAll(names, ColumnNames.WordsOf);

    public Header(Row row)
        : this(row.Texts(), row.Line)
    {
    }

    public int Count => names.Length;

    /// <summary>The number of columns up to the last that has a name.</summary>
    public int Filled { get; } = Array.FindLastIndex(names, name => name.Length > 0) + 1;

    public string this[int column] => names[column].Length > 0 ? names[column] : $"column {column + 1}";

    public bool IsNamed(int column) => names[column].Length > 0;

    /// <summary>
    /// The columns that an option gives, by header or number; with no option, those that have one of the usual names.
    /// </summary>
    /// <param name="loosely">Whether a usual name may be one word among others, as in <c>stop_lat</c>.</param>
    public int[] Find(string? option, string[] usual, bool loosely = false)
    {
        if (option is null)
            return Where(column => loosely ? words[column].Any(usual.Contains) : usual.Contains(keys[column]));
        if (Where(column => names[column] == option) is { Length: > 0 } exact)
            return exact;
        if (Where(column => names[column].Equals(option, StringComparison.OrdinalIgnoreCase)) is { Length: > 0 } named)
            return named;
        return int.TryParse(option, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= Count
            ? [number - 1]
            : [];
    }

    /// <summary>
    /// The columns whose names are a phrase for one end of an edge, such as "from stop" or <c>OriginOID</c>. Of several,
    /// those that are ids.
    /// </summary>
    public int[] FindEnd(string[] endWords)
    {
        int[] found = Where(column => words[column] is [var first, ..] && (endWords.Contains(first) || endWords.Contains(words[column][^1]))
            && ColumnNames.MayNameEnd(names[column]));
        int[] ids = Array.FindAll(found, column => keys[column].EndsWith("id", StringComparison.Ordinal));
        return ids.Length > 0 ? ids : found;
    }

    /// <summary>The one column of those found, or -1 where none was found or asked for.</summary>
    public int Single(Input input, int[] found, string? option, string flag) => found switch
    {
        [int only] => only,
        [] when option is null => -1,
        [] => throw input.Error(line, $"There is no column {Cell.Quote(option)} for --{flag}; the table has {Listed()}."),
        _ => throw input.Error(line,
            $"The columns {Words.List(found.Select(column => $"{column + 1} ({Cell.Quote(this[column])})"))} "
            + $"could be the same thing; choose with --{flag}."),
    };

    public string Listed() => Words.List(Enumerable.Range(0, Count).Select(column => Cell.Quote(this[column])));

    private int[] Where(Func<int, bool> holds)
    {
        List<int> columns = [];
        for (int column = 0; column < Count; column++)
        {
            if (holds(column))
                columns.Add(column);
        }
        return [.. columns];
    }
}
