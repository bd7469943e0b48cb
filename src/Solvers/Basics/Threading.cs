using System.Runtime.ExceptionServices;

namespace Coppice.Solvers;

/// <summary>Runs independent pieces of work side by side.</summary>
internal static class Threading
{
    /// <summary>So many quick steps are worth starting a thread for.</summary>
    private const int RangeLength = 1 << 15;

    /// <summary>Divides a loop of quick steps into ranges, and calls <paramref name="body"/> with the start and end of each.</summary>
    public static void ForRanges(int count, int threads, Action<int, int> body) =>
        For((count + RangeLength - 1) / RangeLength, threads, range => body(range * RangeLength, Math.Min(count, (range + 1) * RangeLength)));

    /// <summary>
    /// Calls <paramref name="body"/> for each index on up to <paramref name="threads"/> threads, the caller's among them.
    /// The threads are its own, since the pool adds threads too slowly for timed work; the first error is thrown as it was.
    /// </summary>
    public static void For(int count, int threads, Action<int> body)
    {
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        var helpers = new Thread[Math.Max(0, Math.Min(threads, count) - 1)];
        for (int index = 0; index < helpers.Length; index++)
            (helpers[index] = new Thread(Work) { IsBackground = true }).Start();
        Work();
        foreach (var helper in helpers)
            helper.Join();
        failure?.Throw();

        void Work()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < count;)
                    body(index);
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }
}
