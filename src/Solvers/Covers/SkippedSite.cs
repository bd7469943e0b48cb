namespace Coppice.Solvers;

/// <summary>A site that no part can serve, and that the cover therefore leaves out.</summary>
/// <param name="Site">Its position in <see cref="Instance.Ids"/>.</param>
/// <param name="Reason">Why, as a sentence for the user.</param>
public sealed record SkippedSite(int Site, string Reason);
