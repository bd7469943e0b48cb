using Coppice.Solvers.Search.Evaluation;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>How many more parts each depot may have. Depots go by their numbers in the subproblem, and -1 is no depot.</summary>
internal sealed class DepotQuota(Subproblem subproblem)
{
    private readonly int first = subproblem.SiteCount;

    /// <summary>Null where there is no limit. It is negative for a depot with too many parts.</summary>
    private readonly int[]? room = (int[]?)subproblem.Resources.DepotLimits?.Clone();

    public IEnumerable<int> WithRoom => Enumerable.Range(first, subproblem.Model.Depots.Length).Where(HasRoom);

    public bool IsExceeded => room is not null && Array.Exists(room, left => left < 0);

    public bool HasRoom(int depot) => room is null || room[depot - first] > 0;

    public bool IsOver(int depot) => room is not null && room[depot - first] < 0;

    public void Take(int depot) => room?[depot - first] -= 1;

    public void Release(int depot) => room?[depot - first] += 1;

    public void Reset() => subproblem.Resources.DepotLimits?.CopyTo(room!, 0);
}
