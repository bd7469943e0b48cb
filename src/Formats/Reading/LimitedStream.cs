namespace Coppice.Formats.Reading;

/// <summary>Refuses what is beyond <see cref="SizeLimits"/>: at once where the length is known, else when the bytes have passed.</summary>
internal sealed class LimitedStream : ForwardStream
{
    private readonly Stream source;
    private readonly Input input;
    private readonly LimitedStream? packed;

    /// <param name="packed">The compressed stream that the source inflates, if it does.</param>
    public LimitedStream(Stream source, Input input, LimitedStream? packed = null)
    {
        this.source = source;
        this.input = input;
        this.packed = packed;
        KnownLength = source.CanSeek ? source.Length - source.Position : 0;
        SizeLimits.Check(input, KnownLength);
    }

    /// <summary>Zero where the source cannot tell.</summary>
    public long KnownLength { get; }

    /// <summary>The number of bytes that have passed.</summary>
    public long Total { get; private set; }

    public override int Read(Span<byte> buffer)
    {
        int count = source.Read(buffer);
        Total += count;
        SizeLimits.Check(input, Total, packed?.Total ?? Total);
        return count;
    }
}
