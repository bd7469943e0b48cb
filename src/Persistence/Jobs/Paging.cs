using Coppice.Contracts.Http;

namespace Coppice.Persistence.Jobs;

internal static class Paging
{
    /// <param name="items">Up to one more than the limit, which shows that there is a next page.</param>
    public static Page<T> Of<T>(List<T> items, int limit, Func<T, string> cursor) =>
        items.Count > limit ? new(items[..limit], cursor(items[limit - 1])) : new(items, null);
}
