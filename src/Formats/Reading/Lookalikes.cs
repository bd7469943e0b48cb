using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>Ids that a person would take for one: they differ only in their kind of space, or as <c>1</c> and <c>1.0</c>.</summary>
internal static partial class Lookalikes
{
    /// <summary>The spelling that all of an id's look-alikes share.</summary>
    public static string Plain(string id)
    {
        int point = id.IndexOf('.', StringComparison.Ordinal);
        if (point > 0 && id[^1] == '0' && !id.AsSpan(point + 1).ContainsAnyExcept('0')
            && !id.AsSpan(0, point).TrimStart('-').ContainsAnyExceptInRange('0', '9'))
            return id[..point];
        // Zero-width spaces, joiners, direction marks and soft hyphens.
        string visible = string.Concat(id.Where(letter => letter is not (>= '\u200B' and <= '\u200F' or '\u2060' or '\uFEFF' or '\u00AD')));
        return string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public static bool AreAlike(string one, string other) =>
        one.Equals(other, StringComparison.OrdinalIgnoreCase) || Plain(one).Equals(Plain(other), StringComparison.OrdinalIgnoreCase);

    /// <summary>Each id that has a look-alike, with the one that stands for them all: the plain one, or else the first.</summary>
    public static List<(int Odd, int Usual)> Find(TextColumn ids)
    {
        List<(int, int)> pairs = [];
        if (Ascii.IsValid(ids.Packed) && !ids.Packed.ContainsAny(". \t"u8))
            return pairs;
        Dictionary<string, int> firsts = [];
        TextIndex? index = null;
        for (int site = 0; site < ids.Count; site++)
        {
            if (IsSurelyPlain(ids.Utf8(site)) || Plain(ids[site]) is var plain && plain == ids[site])
                continue;
            index ??= new TextIndex(ids);
            if (index.Find(plain) is >= 0 and int usual)
                pairs.Add((site, usual));
            else if (!firsts.TryAdd(plain, site))
                pairs.Add((site, firsts[plain]));
        }
        return pairs;
    }

    /// <summary>Makes one site of each set of look-alikes among the ends of arcs, which are renumbered in place.</summary>
    public static TextColumn Merge(Input input, TextColumn ids, Arcs arcs)
    {
        var pairs = Find(ids);
        if (pairs.Count == 0)
            return ids;
        input.Warnings.Add($"Ids that differ only in their spaces or by '.0' are read as one site: {Describe(ids, pairs)}.");
        int[] usual = [.. Enumerable.Range(0, ids.Count)];
        foreach (var pair in pairs)
            usual[pair.Odd] = pair.Usual;
        int[] kept = [.. usual.Distinct()];
        int[] numbers = new int[ids.Count];
        foreach (var (number, site) in kept.Index())
            numbers[site] = number;
        for (int arc = 0; arc < arcs.Count; arc++)
        {
            arcs.From[arc] = numbers[usual[arcs.From[arc]]];
            arcs.To[arc] = numbers[usual[arcs.To[arc]]];
        }
        return ids.Pick(kept);
    }

    /// <summary>Where each site has a row of its own, look-alikes stay apart.</summary>
    public static void Warn(Input input, TextColumn ids)
    {
        if (Find(ids) is [_, ..] pairs)
            input.Warnings.Add($"Different sites have ids that differ only in their spaces or by '.0': {Describe(ids, pairs)}.");
    }

    /// <summary>
    /// Among the ends of edges, ids that differ only in case, a last full stop, an exponent or the encoding of a letter are more
    /// likely a slip than two sites. They might be two, so they stay apart.
    /// </summary>
    public static void WarnOfSlips(Input input, TextColumn ids)
    {
        if (Ascii.IsValid(ids.Packed) && !ids.Packed.ContainsAnyInRange((byte)'A', (byte)'Z') && !ids.Packed.Contains((byte)'.'))
            return;
        var pair = Repeats.Find(TextColumn.Of(ids.Select(Folded))) ?? DecomposedPair(ids);
        if (pair is var (first, second))
            input.Warnings.Add($"{Cell.Quote(ids[first])} and {Cell.Quote(ids[second])} are read as two sites; if they are one, spell them alike.");
    }

    private static string Folded(string id)
    {
        const int FullWidthShift = '\uFF21' - 'A', MostDigits = 15;
        if (id.Length <= MostDigits && id.Contains("E+", StringComparison.Ordinal) && Cell.TryNumber(Encoding.UTF8.GetBytes(id), out double number))
            return number.ToString(CultureInfo.InvariantCulture);
        string narrow = Ascii.IsValid(id) ? id
            : string.Concat(id.Select(letter => letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - FullWidthShift) : letter));
        return narrow.TrimEnd('.').ToUpperInvariant();
    }

    /// <summary>
    /// An id that has accents as separate characters, as macOS writes them, and one that has single letters in their places.
    /// Unicode's tables for composing them are not loaded, so any accented Latin letter will do.
    /// </summary>
    private static (int First, int Second)? DecomposedPair(TextColumn ids)
    {
        Dictionary<string, int> decomposed = [];
        foreach (var (site, id) in ids.Index().Where(entry => HasAccents(entry.Item)))
            decomposed.TryAdd(Masked(id), site);
        foreach (var (site, id) in decomposed.Count > 0 ? ids.Index() : [])
        {
            if (!HasAccents(id) && !Ascii.IsValid(id) && decomposed.TryGetValue(Masked(id), out int other))
                return (site, other);
        }
        return null;

        static bool HasAccents(string id) => id.AsSpan().ContainsAnyInRange('\u0300', '\u036F');
        static string Masked(string id) => AccentedLetter().Replace(id, "?");
    }

    [GeneratedRegex(@".[\u0300-\u036F]+|[\u00C0-\u024F\u1E00-\u1EFF]")]
    private static partial Regex AccentedLetter();

    private static string Describe(TextColumn ids, List<(int Odd, int Usual)> pairs) =>
        Words.List(pairs.Select(pair => $"{Cell.Quote(ids[pair.Odd])} beside {Cell.Quote(ids[pair.Usual])}"), most: 3);

    private static bool IsSurelyPlain(ReadOnlySpan<byte> id) =>
        Ascii.IsValid(id) && id.TrimEnd((byte)'0') is not [.., (byte)'.'] && id.IndexOf("  "u8) < 0 && !id.Contains((byte)'\t');
}
