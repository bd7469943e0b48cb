namespace Coppice.Architecture.Tests.Circle.Third;

internal sealed class Tail
{
    public static object Next() => Head.Next();
}
