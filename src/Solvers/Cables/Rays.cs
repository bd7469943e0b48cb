using Coppice.Solvers.Geometry;

namespace Coppice.Solvers.Cables;

/// <summary>Sorts sites into rays from a depot. Only the first site of a ray can have a feeder, since it hides the others.</summary>
internal static class Rays
{
    /// <summary>Sites with a gap this wide between their bearings do not surround the depot, and the rays begin after the gap.</summary>
    private const double OpenSide = Math.PI / 2;

    /// <summary>Otherwise they begin where so many on either side are shortest.</summary>
    private const int Window = 4;

    /// <summary>Bearings are worked out in floating point, so those in line may differ by this much.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Anticlockwise, each from the depot outwards.</summary>
    /// <param name="clearance">A site that is this near the line to another is on its ray.</param>
    public static int[][] From(int depot, IEnumerable<int> sites, Lattice lattice, double clearance)
    {
        double Bearing(int site) => Math.Atan2(lattice.Y[site] - lattice.Y[depot], lattice.X[site] - lattice.X[depot]);
        double Radius(int site) => lattice.Distance(depot, site);
        List<List<int>> rays = [];
        foreach (int site in sites.OrderBy(Bearing))
        {
            if (rays is [.., [.., int last]] && (Bearing(site) - Bearing(last) - Rounding) * Math.Min(Radius(site), Radius(last)) < clearance)
                rays[^1].Add(site);
            else
                rays.Add([site]);
        }
        double GapBefore(int ray) => Bearing(rays[ray][0]) - (ray == 0 ? Bearing(rays[^1][^1]) - Math.Tau : Bearing(rays[ray - 1][^1]));
        int LongestNear(int ray) => Enumerable.Range(ray + Window * (rays.Count - 1), 2 * Window).Max(near => rays[near % rays.Count].Count);
        var all = Enumerable.Range(0, rays.Count);
        int first = all.MaxBy(GapBefore) is var widest && GapBefore(widest) > OpenSide ? widest : all.MinBy(LongestNear);
        return [.. rays[first..].Concat(rays[..first]).Select(ray => ray.OrderBy(Radius).ToArray())];
    }
}
