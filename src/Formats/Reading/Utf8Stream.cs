using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Coppice.Formats.Reading;

/// <summary>
/// A file's text as valid UTF-8. With no mark and no option, the first bytes beyond ASCII decide, however late
/// they come: the file is UTF-8 if they are, and otherwise Windows-1252, with a warning.
/// </summary>
internal sealed class Utf8Stream : ForwardStream
{
    private const int ChunkSize = 1 << 16;

    private readonly Input input;
    private readonly Stream source;
    private readonly byte[] chunk = GC.AllocateUninitializedArray<byte>(ChunkSize);
    private ReadOnlyMemory<byte> ready, unfinished;
    private Encoding? fallback;
    private bool isUtf8, started;
    private long line = 1;

    public Utf8Stream(Input input)
    {
        this.input = input;
        var named = (input.Use(o => o with { Encoding = null }).Encoding ?? input.DeclaredEncoding) is { } name ? TextEncodings.Named(name) : null;
        var encoding = TextEncodings.Marked(input.Bytes.Head) ?? named;
        isUtf8 = encoding is not null;
        source = encoding is null or UTF8Encoding
            ? input.Bytes
            : Encoding.CreateTranscodingStream(input.Bytes, encoding, Encoding.UTF8);
        input.Note("Encoding", encoding?.WebName ?? "utf-8");
    }

    public override int Read(Span<byte> buffer)
    {
        if (ready.IsEmpty)
            Fill();
        int count = Math.Min(buffer.Length, ready.Length);
        ready.Span[..count].CopyTo(buffer);
        ready = ready[count..];
        return count;
    }

    /// <summary>Where UTF-8 first breaks, and whether it holds for at least as many letters beyond ASCII as it breaks for.</summary>
    private static (int FirstBad, bool MostlyUtf8) Survey(ReadOnlySpan<byte> bytes)
    {
        int firstBad = -1, balance = 0;
        for (int at = 0, length; at < bytes.Length; at += length)
        {
            bool valid = Rune.DecodeFromUtf8(bytes[at..], out _, out length) == OperationStatus.Done;
            firstBad = valid || firstBad >= 0 ? firstBad : at;
            balance += !valid ? -1 : length > 1 ? 1 : 0;
        }
        return (firstBad, balance >= 0);
    }

    private void Fill()
    {
        unfinished.CopyTo(chunk);
        int kept = unfinished.Length;
        int length = kept + source.ReadAtLeast(chunk.AsSpan(kept), ChunkSize - kept, throwOnEndOfStream: false);
        int whole = length;
        if (length == ChunkSize && Rune.DecodeLastFromUtf8(chunk, out _, out int tail) == OperationStatus.NeedMoreData)
            whole -= tail;
        unfinished = chunk.AsMemory(whole, length - whole);
        ready = chunk.AsMemory(0, whole);
        if (!started && ready.Span.StartsWith("\uFEFF"u8))
            ready = ready[3..];
        started = true;

        var bytes = ready.Span;
        if (bytes.IndexOf((byte)0) is >= 0 and int zero)
            throw input.Error(LineAt(zero), "This is not a text file or a workbook: it holds a zero byte.");
        if (fallback is null && !Ascii.IsValid(bytes))
            Decide(bytes);
        line = LineAt(bytes.Length);
        if (fallback is not null)
            ready = Encoding.UTF8.GetBytes(fallback.GetString(bytes));
    }

    private void Decide(ReadOnlySpan<byte> bytes)
    {
        if (Utf8.IsValid(bytes))
        {
            isUtf8 = true;
            return;
        }
        var (bad, mostlyUtf8) = Survey(bytes);
        if (isUtf8 || mostlyUtf8)
            throw input.Error(
                LineAt(bad), "The file is UTF-8, but this line is not. Save the file in one encoding, or give --encoding.");
        fallback = TextEncodings.Fallback(input);
    }

    private long LineAt(int position) => line + ready.Span[..position].Count((byte)'\n');
}
