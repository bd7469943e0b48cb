namespace Coppice.Scheduler.Recurring;

internal static class TimeZones
{
    /// <summary>
    /// Finds a zone by its IANA name in any letter case. .NET alone ignores the case only for zones that it has already loaded, so
    /// a name that one process accepted could be unknown to the next.
    /// </summary>
    public static TimeZoneInfo? Find(string name) => TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone)
        ? zone
        : TimeZoneInfo.GetSystemTimeZones(skipSorting: true).FirstOrDefault(known => known.Id.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <param name="name">Null for UTC.</param>
    /// <exception cref="Refusal">There is no such zone.</exception>
    public static TimeZoneInfo Get(string? name) => Find(name ?? "UTC")
        ?? throw Refusal.Invalid("timeZone", $"There is no time zone '{name}'; give an IANA name, such as Europe/Paris.");
}
