using System.Text;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>A table's row as UTF-8 cells with no space around them. A reader fills the same row again and again.</summary>
internal sealed class Row
{
    private byte[] bytes = new byte[256];
    private int[] ends = new int[16];
    private int length;

    /// <summary>The line, or row of the sheet, on which it begins.</summary>
    public int Line { get; private set; }

    public int Count { get; private set; }

    /// <summary>The number of cells up to the last that is not blank.</summary>
    public int Filled { get; private set; }

    /// <summary>Why its text could not be cut into cells, if it could not.</summary>
    public string? Fault { get; set; }

    /// <summary>The line as it was written; kept only where spaces separate the cells and the row could be a header.</summary>
    public string? Source { get; set; }

    /// <summary>Blank outside the row.</summary>
    public ReadOnlySpan<byte> this[int column] => (uint)column < Count ? new(bytes, ends[column], ends[column + 1] - ends[column]) : [];

    public string Text(int column) => Encoding.UTF8.GetString(this[column]);

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    public bool IsAllNumbers() => Enumerable.Range(0, Filled).All(column => Cell.TryNumber(this[column], out _));

    /// <summary>Whether a cell says "Total" or the like.</summary>
    public bool HasTotalLabel() => Enumerable.Range(0, Filled).Any(column => ColumnNames.IsTotal(Text(column)));

    public void Begin(int line)
    {
        Line = line;
        Count = Filled = length = 0;
        Fault = Source = null;
    }

    public void Add(ReadOnlySpan<byte> cell)
    {
        if (!cell.IsEmpty && (cell[0] is <= (byte)' ' or >= 0x80 || cell[^1] is <= (byte)' ' or >= 0x80))
            cell = Trim(cell);
        if (bytes.Length - length < cell.Length)
            Array.Resize(ref bytes, 2 * (length + cell.Length));
        if (Count + 1 == ends.Length)
            Array.Resize(ref ends, 2 * ends.Length);
        cell.CopyTo(new Span<byte>(bytes, length, cell.Length));
        ends[++Count] = length += cell.Length;
        Filled = cell.IsEmpty ? Filled : Count;
    }

    public void Add(string cell) => Add(Encoding.UTF8.GetBytes(cell));

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> cell)
    {
        while (!cell.IsEmpty && Rune.DecodeFromUtf8(cell, out var first, out int size) is var _ && IsSpace(first))
            cell = cell[size..];
        while (!cell.IsEmpty && Rune.DecodeLastFromUtf8(cell, out var last, out int size) is var _ && IsSpace(last))
            cell = cell[..^size];
        return cell;

        // Zero-width spaces and stray byte-order marks come with pasted text.
        static bool IsSpace(Rune rune) => Rune.IsWhiteSpace(rune) || rune.Value is 0x200B or 0xFEFF;
    }
}
