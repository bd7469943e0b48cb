namespace Coppice.Formats.Reading;

/// <summary>
/// The lines of a file's first characters, with an empty one inside each CRLF. The runtime's own enumerator has a dozen methods compiled
/// on its first use, which every run of the command would pay for.
/// </summary>
internal ref struct HeadLines(ReadOnlySpan<char> head)
{
    private ReadOnlySpan<char> rest = head;

    public ReadOnlySpan<char> Current { get; private set; }

    public readonly HeadLines GetEnumerator() => this;

    public bool MoveNext()
    {
        if (rest.IsEmpty)
            return false;
        int end = rest.IndexOfAny('\n', '\r');
        Current = end < 0 ? rest : rest[..end];
        rest = end < 0 ? [] : rest[(end + 1)..];
        return true;
    }
}
