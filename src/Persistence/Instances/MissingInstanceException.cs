namespace Coppice.Persistence.Instances;

internal sealed class MissingInstanceException(string id) : Exception($"There is no instance '{id}'; upload it again.");
