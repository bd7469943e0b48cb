using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using Coppice.Testing;

namespace Coppice.Architecture.Tests;

/// <summary>
/// Finds the folder of a type, written as a namespace. The two are mostly the same, but a library's public types all have its root
/// namespace, wherever their files lie.
/// </summary>
internal static partial class Folders
{
    private static readonly ILookup<string, string> ByType = (
        from file in Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
        let source = File.ReadAllText(file)
        from type in TopLevelType().Matches(source)
        let folder = Path.GetRelativePath(Repository.PathOf("src"), Path.GetDirectoryName(file)!).Replace(Path.DirectorySeparatorChar, '.')
        select (Type: $"{Namespace().Match(source).Groups[1]}.{type.Groups[1]}", Folder: $"Coppice.{folder}"))
        .ToLookup(found => found.Type, found => found.Folder);

    /// <summary>A generated type, such as a page, has no file of its own and goes by its namespace.</summary>
    public static string Of(IType type) => ByType[type.FullName.Split('+', '`')[0]].Min() ?? type.Namespace.FullName;

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"^(?:\w+ )*(?:class|struct|record|interface|enum) (\w+)", RegexOptions.Multiline)]
    private static partial Regex TopLevelType();
}
