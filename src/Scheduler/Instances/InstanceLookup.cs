using Coppice.Contracts.Http;
using Coppice.Solvers;

namespace Coppice.Scheduler.Instances;

internal static class InstanceLookup
{
    /// <exception cref="Refusal">A 404, where the id names no instance.</exception>
    public static async Task<(InstanceInfo Info, Instance Instance)> GetAsync(this Uploads uploads, string id, CancellationToken cancellation) =>
        await uploads.FindAsync(id, cancellation) ?? throw Refusal.NotFound("instance", id);
}
