using Coppice.Solvers.Forests;

namespace Coppice.Solvers.Cables;

/// <summary>
/// Cuts a depot's rays into wedges, each full and each with the first site of some ray for its feeder. A long ray is shared among up to
/// three: the wedge before it takes its far end, the next its near end, and the one after that what lies between.
/// </summary>
/// <param name="wanted">What a wedge should hold; more if the feeders would otherwise run out.</param>
/// <param name="feeders">The most wedges.</param>
internal sealed class WedgeCutter(SiteShares shares, double wanted, int feeders)
{
    private const double Rounding = 1 + 1e-6;

    private readonly List<List<int>> wedges = [];

    /// <summary>The load of the sites that are in no wedge yet, and what the last wedge can still take.</summary>
    private double left, room;

    /// <summary>Whether the last wedge has the first site of a ray.</summary>
    private bool isFed;

    public List<List<int>> Cut(int[][] rays)
    {
        left = rays.Sum(Load);
        Open();
        foreach (var (index, ray) in rays.Index())
        {
            // The wedge before a long ray must keep room for what the other two cannot take. The last ray has only one other.
            double kept = index + 1 == rays.Length ? 0
                : Load(rays[index + 1]) - wanted - (index + 2 == rays.Length ? 0 : wanted - shares.Of(rays[index + 2][0]));
            if (isFed && kept > 0 && Load(ray) + kept > room)
                Open();
            Add(ray);
        }
        return wedges;
    }

    private double Load(int[] sites) => sites.Sum(shares.Of);

    private void Add(ReadOnlySpan<int> ray)
    {
        if (isFed)
        {
            while (!ray.IsEmpty && shares.Of(ray[^1]) <= room)
            {
                Take(ray[^1]);
                ray = ray[..^1];
            }
            if (ray.IsEmpty)
                return;
            Open();
        }
        int near = 0;
        while (near < ray.Length && (near == 0 || shares.Of(ray[near]) <= room))
            Take(ray[near++]);
        isFed = true;
        if (near < ray.Length)
            Open();
        foreach (int site in ray[near..])
            Take(site);
    }

    private void Take(int site)
    {
        wedges[^1].Add(site);
        room -= shares.Of(site);
        left -= shares.Of(site);
    }

    private void Open()
    {
        int spare = feeders - wedges.Count;
        wedges.Add([]);
        isFed = false;
        room = spare <= 1 ? double.PositiveInfinity : Rounding * Math.Max(wanted, left / spare);
    }
}
