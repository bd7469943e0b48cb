using System.Reflection;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Coppice.Architecture.Tests;

/// <summary>One of our types using another, in a signature or in the body of a method.</summary>
internal sealed record Use(IType From, IType To)
{
    public override string ToString() => $"{Folders.Of(From)} uses {Folders.Of(To)}: {From.Name} uses {To.Name}";
}

/// <summary>Reads from compiled assemblies which of our types use which.</summary>
internal static class Dependencies
{
    public static List<Use> Of(params IEnumerable<string> assemblies) =>
    [
        .. new ArchLoader().LoadAssemblies([.. assemblies.Select(name => System.Reflection.Assembly.Load(new AssemblyName(name)))]).Build().Types
            .SelectMany(type => type.Dependencies.Select(dependency => new Use(type, dependency.Target)))
            .Where(use => IsOurs(use.From) && IsOurs(use.To)).Distinct(),
    ];

    /// <summary>The uses that lie on a circle of folders, one for each pair. A project's root counts as a folder.</summary>
    public static List<Use> OnCircles(IEnumerable<Use> uses)
    {
        var edges = uses.Where(use => Folders.Of(use.From) != Folders.Of(use.To))
            .DistinctBy(use => (Folders.Of(use.From), Folders.Of(use.To))).ToList();
        var used = edges.ToLookup(use => Folders.Of(use.From), use => Folders.Of(use.To));
        return edges.FindAll(use => Reachable(Folders.Of(use.To), used).Contains(Folders.Of(use.From)));
    }

    /// <summary>A type parameter counts as a type of the method that declares it, so a generic callee would seem to use its caller.</summary>
    private static bool IsOurs(IType type) =>
        type is not GenericParameter && type.Namespace?.FullName.StartsWith("Coppice.", StringComparison.Ordinal) == true;

    private static HashSet<string> Reachable(string start, ILookup<string, string> used)
    {
        HashSet<string> reached = [start];
        for (var open = new Stack<string>(reached); open.TryPop(out string? folder);)
        {
            foreach (string next in used[folder].Where(reached.Add))
                open.Push(next);
        }
        return reached;
    }
}
