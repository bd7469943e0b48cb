namespace Coppice.Solvers.Travel;

/// <summary>Shares work among threads that each need something of their own to do it with, such as a search of a network.</summary>
internal static class WorkLoop
{
    /// <summary>Calls <paramref name="body"/> for each index, with the tool of whichever thread is free.</summary>
    /// <param name="toolOf">Called once for each thread, with its number.</param>
    public static void For<TTool>(int count, int threads, Func<int, TTool> toolOf, Action<TTool, int> body)
    {
        int next = -1;
        Threading.For(Math.Min(count, threads), threads, thread =>
        {
            var tool = toolOf(thread);
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
                body(tool, index);
        });
    }
}
