using System.Globalization;

namespace Coppice.Cli;

/// <summary>Shows a person who is watching how far a long read of a file has come, until it is disposed of.</summary>
internal sealed class ReadingProgress : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(400);

    private readonly Terminal terminal;
    private readonly Timer? timer;
    private readonly Lock gate = new();
    private bool isShown, isOver;

    /// <param name="stream">Gives the stream that is being read, if any is.</param>
    /// <param name="during">What is done to the file while it is read, as "Reading".</param>
    /// <param name="after">What is done to it once its last byte has been.</param>
    public ReadingProgress(Terminal terminal, Func<Stream?> stream, string name, string during, string after)
    {
        this.terminal = terminal;
        if (terminal.IsLive)
            timer = new Timer(_ => Show(Describe()), null, Interval, Interval);

        string Describe() => ShareRead(stream()) switch
        {
            null => $"{during} {name}",
            >= 1 => $"{after} {name}",
            var share => string.Create(CultureInfo.InvariantCulture, $"{during} {name}: {100 * share:0}%"),
        };
    }

    public void Dispose()
    {
        timer?.Dispose();
        lock (gate)
        {
            isOver = true;
            if (isShown)
                terminal.EndProgress();
        }
    }

    private static double? ShareRead(Stream? stream)
    {
        try
        {
            return stream is null or { CanRead: true, CanSeek: false } ? null : (double)stream.Position / stream.Length;
        }
        catch (ObjectDisposedException)
        {
            // Whoever reads a stream may close it at its end.
            return 1;
        }
    }

    private void Show(string line)
    {
        lock (gate)
        {
            if (isOver)
                return;
            isShown = true;
            terminal.ShowProgress(line);
        }
    }
}
