namespace Coppice.Architecture.Tests.Circle.Second;

internal static class Middle
{
    public static async Task<int> NextAsync()
    {
        await Task.Yield();
        return Enumerable.Empty<Third.Tail>().Count();
    }
}
