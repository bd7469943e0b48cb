using System.Buffers;
using System.Text;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>
/// RFC 4180 with any delimiter; a space stands for any run of white space. As in spreadsheets, a quotation mark
/// counts only at the start of a cell, so that <c>5" pipe</c> cannot swallow the rows that follow.
/// </summary>
internal sealed class DelimitedRows(Stream text, Input input, char delimiter) : IRowSource
{
    /// <summary>As wide as a sheet, which also holds the largest matrix with its labels.</summary>
    public const int MostColumns = 16_384;

    private readonly LineReader lines = new(text, input);
    private readonly ArrayBufferWriter<byte> quoted = new();
    private int filledRows;

    public bool Read(Row row)
    {
        if (!lines.Read(out var rest))
            return false;
        row.Begin(lines.Number);
        if (delimiter == ' ' && rest.IndexOf(NoBreakSpaces.Utf8) >= 0)
            rest = NoBreakSpaces.AsGaps(rest);
        if (delimiter == ' ' && filledRows < Table.PreviewRows && !rest.Trim(" \t"u8).IsEmpty)
        {
            filledRows++;
            row.Source = Encoding.UTF8.GetString(rest);
        }
        while (true)
        {
            if (delimiter == ' ')
                rest = rest.TrimStart(" \t"u8);
            int end;
            if (rest is [(byte)'"', ..] or [(byte)' ', (byte)'"', ..])
            {
                rest = Unquote(rest.TrimStart((byte)' ')[1..], row.Line);
                end = End(rest);
                if (!(end < 0 ? rest : rest[..end]).Trim(" \t"u8).IsEmpty)
                {
                    row.Fault ??= $"A quoted cell is followed by {Cell.Quote(rest)}; a quotation mark inside one must be doubled.";
                    quoted.Write(end < 0 ? rest : rest[..end]);
                }
                row.Add(quoted.WrittenSpan);
            }
            else
            {
                end = End(rest);
                row.Add(end < 0 ? rest : rest[..end]);
            }
            if (end < 0)
                return true;
            if (row.Count == MostColumns)
                throw input.Error(row.Line,
                    $"The row has more than {MostColumns:N0} cells; a matrix may have at most {InstanceLimits.MatrixSites:N0} sites.");
            rest = rest[(end + 1)..];
        }
    }

    private int End(ReadOnlySpan<byte> rest) =>
        delimiter == ' ' ? rest.IndexOfAny((byte)' ', (byte)'\t') : rest.IndexOf((byte)delimiter);

    /// <returns>What follows the closing quotation mark, which may be on a later line.</returns>
    private ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> rest, int line)
    {
        quoted.ResetWrittenCount();
        while (true)
        {
            int at = rest.IndexOf((byte)'"');
            quoted.Write(at < 0 ? rest : rest[..at]);
            if (at < 0)
            {
                quoted.Write("\n"u8);
                if (quoted.WrittenCount > LineReader.MostBytes || !lines.Read(out rest))
                    throw input.Error(line, "A quotation mark opens a cell that is never closed.");
            }
            else if (rest[(at + 1)..] is [(byte)'"', ..])
            {
                quoted.Write("\""u8);
                rest = rest[(at + 2)..];
            }
            else
                return rest[(at + 1)..];
        }
    }
}
