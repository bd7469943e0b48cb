using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace Coppice.Solvers.Instances;

/// <summary>A text for each site, packed as UTF-8, so that a million of them are two arrays.</summary>
/// <param name="starts">Where each text begins in <paramref name="bytes"/>, and then where the last one ends.</param>
internal sealed class TextColumn(byte[] bytes, int[] starts) : IReadOnlyList<string>
{
    /// <summary>All the texts end to end.</summary>
    public ReadOnlySpan<byte> Packed => bytes.AsSpan(0, starts[^1]);

    public int Count => starts.Length - 1;

    public string this[int index] => Encoding.UTF8.GetString(Utf8(index));

    public static TextColumn Of(IEnumerable<string> texts)
    {
        var builder = new Builder();
        foreach (string text in texts)
            builder.Add(text);
        return builder.Build();
    }

    /// <summary>The texts "1", "2" and so on.</summary>
    public static TextColumn Numbered(int count)
    {
        var builder = new Builder();
        Span<byte> digits = stackalloc byte[11];
        for (int number = 1; number <= count; number++)
        {
            number.TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            builder.Add(digits[..length]);
        }
        return builder.Build();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Utf8(int index) => bytes.AsSpan(starts[index], starts[index + 1] - starts[index]);

    /// <summary>Touches a few texts that are about to be read, so that the processor fetches many at once.</summary>
    public void Prefetch(ReadOnlySpan<int> indexes) => Prefetching.TouchStarts(bytes, starts, indexes);

    /// <summary>The first position of a text, or -1. It scans; use a <see cref="TextIndex"/> for many look-ups.</summary>
    public int IndexOf(string text)
    {
        byte[] wanted = Encoding.UTF8.GetBytes(text);
        for (int index = 0; index < Count; index++)
        {
            if (Utf8(index).SequenceEqual(wanted))
                return index;
        }
        return -1;
    }

    /// <summary>The first position of each text, or -1.</summary>
    public int[] PositionsOf(IReadOnlyList<string> texts)
    {
        const int mostScans = 8;
        Func<string, int> find = texts.Count <= mostScans ? IndexOf : new TextIndex(this).Find;
        return [.. texts.Select(find)];
    }

    public IEnumerator<string> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal sealed class Builder
    {
        private readonly GrowableArray<byte> bytes = new();
        private readonly GrowableArray<int> starts = new();

        public Builder() => starts.Add(0);

        public int Count => starts.Count - 1;

        public ReadOnlySpan<byte> this[int index] => bytes.Untrimmed.AsSpan(starts[index], starts[index + 1] - starts[index]);

        public void Add(ReadOnlySpan<byte> utf8)
        {
            bytes.Add(utf8);
            starts.Add(bytes.Count);
        }

        public void Add(string text) => Add(Encoding.UTF8.GetBytes(text));

        /// <summary>Hands the texts over without a last copy; add no more afterwards.</summary>
        public TextColumn Build() => new(bytes.Untrimmed, starts.ToArray());
    }
}
