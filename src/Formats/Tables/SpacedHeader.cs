using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>
/// Mends the header of a table whose cells are separated by spaces, where names such as <c>CUST NO.</c>, or a comment mark
/// before them, make more words than the rows have cells. Left so, each name would stand over the wrong column.
/// </summary>
internal static partial class SpacedHeader
{
    /// <summary>Words that end a name and seldom begin one.</summary>
    private static readonly string[] Endings = ["no", "nr", "number", "id", "name", "time", "date", "coord", "coordinate", "window", "code"];

    /// <summary>Regroups the header's words in place, if that gives one name for each cell of the rows below.</summary>
    /// <returns>Whether the header is now no wider than those rows.</returns>
    public static bool Mend(Row header, int width) => header.Filled <= width || Regroup(header, width);

    /// <summary>Not inlined, so that a usual table does not load the regular expressions.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static bool Regroup(Row header, int width)
    {
        string line = CommentMark().Replace(header.Source ?? "", "").Trim();
        string[] words = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        string[][] readings = [words, WideGap().Split(line), [.. JoinEndings(words)]];
        if (Array.Find(readings, names => names.Length == width) is not { } names)
            return false;
        header.Begin(header.Line);
        foreach (string name in names)
            header.Add(name.Trim('"'));
        return true;
    }

    private static List<string> JoinEndings(string[] words)
    {
        List<string> names = [];
        foreach (string word in words)
        {
            if (names.Count > 0 && (word[0] is '(' or '[' || Endings.Contains(ColumnNames.Key(word))))
                names[^1] += $" {word}";
            else
                names.Add(word);
        }
        return names;
    }

    [GeneratedRegex(@"^\s*(?:[#%!;]+|//)")]
    private static partial Regex CommentMark();

    [GeneratedRegex(@"\s{2,}|\t")]
    private static partial Regex WideGap();
}
