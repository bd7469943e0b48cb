using Hangfire.Common;

namespace Coppice.Scheduler.Recurring;

/// <summary>
/// Hangfire stores a job as the names of its type and method. Schedulers of two releases share those rows during an upgrade, so the
/// types are stored under the namespace that they had in 1.0.0, and their own names and their methods' must not change.
/// </summary>
internal static class StoredJobNames
{
    /// <summary>The recurring job under which 1.0.0 ran the reaper.</summary>
    public const string RetiredReaperId = "sweep";

    private const string StoredNamespace = "Coppice.Scheduler.Clock.";

    private static readonly string OwnNamespace = $"{typeof(StoredJobNames).Namespace}.";

    public static string NameOf(Type type) =>
        TypeHelper.SimpleAssemblyTypeSerializer(type).Replace(OwnNamespace, StoredNamespace, StringComparison.Ordinal);

    public static Type TypeOf(string name) =>
        TypeHelper.DefaultTypeResolver(name.Replace(StoredNamespace, OwnNamespace, StringComparison.Ordinal));
}
