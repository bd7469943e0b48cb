namespace Coppice.Formats.Reading;

/// <summary>How often something was met, and where first, for one warning about them all.</summary>
internal sealed class Tally
{
    public int Count { get; private set; }

    public int FirstLine { get; private set; }

    public void Add(int line)
    {
        if (Count++ == 0)
            FirstLine = line;
    }
}
