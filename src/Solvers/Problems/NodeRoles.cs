namespace Coppice.Solvers.Problems;

/// <summary>Which of an instance's nodes are depots, and which are sites to cover. Any other node may be passed, and need not be.</summary>
internal sealed class NodeRoles
{
    private const int Site = -1, Other = -2;

    /// <summary>By node: a depot's position in <see cref="Depots"/>, or else <see cref="Site"/> or <see cref="Other"/>.</summary>
    private readonly int[] roles;

    /// <param name="depots">The depots that may have parts.</param>
    /// <param name="others">The nodes that are neither such a depot nor a site.</param>
    public NodeRoles(int nodeCount, int[] depots, IEnumerable<int> others)
    {
        Depots = depots;
        roles = new int[nodeCount];
        Array.Fill(roles, Site);
        foreach (int node in others)
            roles[node] = Other;
        for (int index = 0; index < depots.Length; index++)
            roles[depots[index]] = index;
        SiteCount = roles.AsSpan().Count(Site);
    }

    public int[] Depots { get; }

    public int SiteCount { get; }

    /// <summary>In rising order.</summary>
    public int[] Sites => field ??= [.. Enumerable.Range(0, roles.Length).Where(IsSite)];

    /// <summary>The nodes that are neither sites nor depots.</summary>
    public IEnumerable<int> Others => Enumerable.Range(0, roles.Length).Where(node => roles[node] == Other);

    public bool HasOthers => SiteCount + Depots.Length < roles.Length;

    public bool IsSite(int node) => roles[node] == Site;

    public bool IsDepot(int node) => roles[node] >= 0;

    /// <summary>A depot's position in <see cref="Depots"/>; negative for any other node.</summary>
    public int DepotIndex(int node) => roles[node];
}
