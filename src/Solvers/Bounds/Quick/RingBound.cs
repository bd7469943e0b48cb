using Coppice.Solvers.Bounds.Basis;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>
/// Draw a ring of radius r round the depots. A part that serves a site beyond it spends r on getting there, and a tour 2r. With what
/// is left, those parts must join all such sites to the ring, and serve them. So k of them weigh at least
/// <c>k * trips * r + outside(r)</c>, where outside(r) is the minimum spanning tree with all within the ring contracted, plus that service.
/// </summary>
internal sealed class RingBound : IWeightBound
{
    public const Features Supports =
        Features.Shapes | Features.Objectives | Features.Depots | Features.Limits | Features.OptionalNodes;

    private const int RingCount = 24, SampleSize = 4096;

    private readonly WeightProfile profile;
    private readonly double[] distances;

    /// <summary>From the inside out, starting with a radius of zero.</summary>
    private readonly Ring[] rings;

    private RingBound(WeightProfile profile, double[] distances)
    {
        this.profile = profile;
        this.distances = distances;
        var forest = profile.Forest;
        double[] further = FurtherClusters.Of(forest, distances);

        // The radii are those of a sample of nodes, so that they fall where the sites are.
        int stride = distances.Length / SampleSize + 1;
        double[] sample = [.. distances.Where((distance, node) => node % stride == 0 && double.IsFinite(distance)).Append(0).Order()];
        rings = [.. Enumerable.Range(0, RingCount + 1).Select(ring => sample[(sample.Length - 1) * ring / RingCount]).Distinct().Select(Measure)];

        // Each of Kruskal's merges either pays for its edge, or joins the cluster that is further out straight to the ring.
        Ring Measure(double radius)
        {
            double tree = 0, service = 0;
            for (int index = 0; index < further.Length; index++)
                tree += double.MinNative(forest.Lengths[index], double.MaxNative(0, further[index] - radius));
            for (int node = 0; node < profile.Weight.AtSites?.Length; node++)
                service += distances[node] >= radius ? profile.Weight.At(node) : 0;
            return new Ring(radius, tree, service);
        }
    }

    public static RingBound? For(WeightProfile profile)
    {
        if (!profile.Weight.IsOnEdges || profile.FromDepot is not { } distances || profile.Forest.ComponentCount > 1)
            return null;

        // A ring must have a site on or beyond it, so a skipped node counts as no further out than the furthest site.
        double furthest = profile.Model.Sites.Max(site => distances[site]);
        return new RingBound(profile, Array.ConvertAll(distances, distance => Math.Min(distance, furthest)));
    }

    public int Count(FleetLimits limits, int mostSites) =>
        rings.Max(ring => limits.PartsFor(ring.Tree + ring.Service, profile.Trips * ring.Radius, profile.Model.SiteCount));

    public double Heaviest(int parts) => rings.Max(ring => profile.Trips * ring.Radius + (ring.Tree + ring.Service) / parts);

    /// <summary>
    /// Within a ring the radial bound of Haimovich and Rinnooy Kan applies: at least as many parts cross each radius x as the demand
    /// beyond x fills, so the travel inside is at least <c>trips * integral of parts(x) from 0 to r</c>. Outside, the tree applies.
    /// </summary>
    public double Total(PartCounts counts)
    {
        int[] outwards = [.. profile.Model.Sites];
        Array.Sort(Array.ConvertAll(outwards, site => distances[site]), outwards);
        int[] crossing = PartsBeyond(outwards, counts);
        double best = 0, inside = 0, reached = 0;
        int next = 0;
        foreach (var ring in rings)
        {
            while (reached < ring.Radius && next < outwards.Length)
            {
                double upTo = Math.Min(ring.Radius, distances[outwards[next]]);
                inside += crossing[next] * (upTo - reached);
                reached = upTo;
                next += upTo == distances[outwards[next]] ? 1 : 0;
            }
            best = Math.Max(best, profile.Trips * inside + ring.Tree);
        }
        return best + profile.SumAtSites;
    }

    /// <summary>By position in the list: the fewest parts for the sites from there on. All parts go as far as the first.</summary>
    private static int[] PartsBeyond(int[] outwards, PartCounts counts)
    {
        int[] parts = new int[outwards.Length];
        Array.Fill(parts, 1);
        parts[0] = counts.Fewest;
        foreach (var (amounts, limit) in counts.Packing.Where(packing => packing.Limit > 0))
        {
            double beyond = 0;
            for (int at = outwards.Length - 1; at >= 0; at--)
                parts[at] = Math.Max(parts[at], (int)Math.Min(outwards.Length - at, Math.Ceiling((beyond += amounts[outwards[at]]) / limit)));
        }
        return parts;
    }

    /// <param name="Tree">The least that joins the sites beyond it to it.</param>
    /// <param name="Service">That of the sites on or beyond it.</param>
    private readonly record struct Ring(double Radius, double Tree, double Service);
}
