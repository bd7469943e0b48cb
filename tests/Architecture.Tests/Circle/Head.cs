namespace Coppice.Architecture.Tests.Circle;

/// <summary>The start of a circle of three folders, made on purpose to show that the check can fail.</summary>
internal static class Head
{
    public static Func<Task<int>> Next() => () => Second.Middle.NextAsync();
}
