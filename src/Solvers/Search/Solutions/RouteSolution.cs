using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Moves;

namespace Coppice.Solvers.Search.Solutions;

/// <summary>A region's sites as paths or tours.</summary>
internal sealed class RouteSolution<TLoad> : SolutionState<TLoad>
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int Unplaced = -1;

    /// <summary>A rebuild takes about as long as this many other moves, and changes several times as many links.</summary>
    private const int MovesInARebuild = 60, RebuildHeat = 3;

    private readonly Subproblem region;
    private readonly TravelLoads<TLoad> travel;
    private readonly CostEvaluator<TLoad> costs;
    private readonly NeighbourLists neighbours;
    private readonly RouteSet<TLoad> routes;
    private readonly RouteMoves<TLoad> moves;
    private readonly RuinAndRecreate<TLoad> rebuild;

    public RouteSolution(Subproblem region, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs, NeighbourLists neighbours)
    {
        (this.region, this.travel, this.costs, this.neighbours) = (region, travel, costs, neighbours);
        routes = new RouteSet<TLoad>(region, travel, costs);
        moves = new RouteMoves<TLoad>(region, routes, travel, costs);
        rebuild = new RuinAndRecreate<TLoad>(region, routes, travel, costs, neighbours);
        foreach (var part in region.Parts)
            routes.Assign(costs.Open(), [.. part.Sites.Select(region.NumberOf)]);
    }

    private enum Kind
    {
        TwoLinks,
        ShortString,
        TwoStrings,
        LongString,
        Rebuild,
    }

    public override int PartOf(int site) => routes.Places[site].Part;

    public override void AddSites(int part, List<int> sites) => sites.AddRange(routes.SitesOf(part));

    /// <summary>One kind of move serves a whole sweep, which the processor predicts far better than a fresh choice at each site.</summary>
    public override void Sweep(ReadOnlySpan<int> sites, double temperature, float[] warmth, ref SplitMix64 random)
    {
        var kind = random.Below(40) switch
        {
            < 7 => Kind.TwoLinks,
            < 13 => Kind.ShortString,
            < 16 => Kind.TwoStrings,
            < 20 => Kind.LongString,
            _ => Kind.Rebuild,
        };
        if (kind != Kind.Rebuild)
        {
            Sweep(kind, sites, temperature, warmth, ref random);
            return;
        }
        for (int moves = random.Below(MovesInARebuild); moves < sites.Length; moves += MovesInARebuild)
        {
            int site = sites[random.Below(sites.Length)];
            rebuild.Try(site, SplitMix64.Tolerance(random.Next(), RebuildHeat * temperature * warmth[site]), ref random);
        }
    }

    public override void Dissolve(int part)
    {
        var waiting = new Queue<int>(routes.SitesOf(part).ToArray());
        foreach (int site in waiting)
            routes.Places[site] = (Unplaced, 0);
        routes.Close(part);
        for (int passedOver = 0; waiting.TryDequeue(out int site);)
        {
            var best = (Change: double.PositiveInfinity, Part: Unplaced, At: 0);
            foreach (int neighbour in neighbours.Of(site))
            {
                var (other, at) = routes.Places[neighbour];
                for (int after = Math.Max(0, at - 1); other != Unplaced && after <= at; after++)
                    Consider(site, other, after, ref best);
            }
            if (best.Part == Unplaced && passedOver++ < waiting.Count)
            {
                waiting.Enqueue(site);
                continue;
            }
            for (int other = best.Part == Unplaced ? 0 : costs.Count; other < costs.Count; other++)
            {
                for (int after = 0; after < routes[other].Last; after++)
                    Consider(site, other, after, ref best);
            }

            var draft = routes.Draft(0, routes[best.Part], best.At);
            routes.Append(draft, site);
            routes.Append(draft, routes[best.Part].Stops[best.At + 1]);
            routes.Commit(best.Part, best.At, best.At + 1, draft);
            passedOver = 0;
        }
    }

    public override bool Split(int part)
    {
        int[] sites = [.. routes.SitesOf(part)];
        var route = routes[part];
        int offset = routes.SelfAnchored ? 0 : 1;
        TLoad LoadOf(int first, int last) => route.Between(first + offset, last + offset) + (routes.SelfAnchored
            ? routes.Link(sites[last], sites[first])
            : routes.Link(route.Stops[0], sites[first]) + routes.Link(sites[last], route.Stops[route.Last]));

        var best = (Charge: double.PositiveInfinity, Cut: 0);
        for (int cut = 1; cut < sites.Length; cut++)
        {
            double charge = costs.ChargeOfHalves(part, LoadOf(0, cut - 1), LoadOf(cut, sites.Length - 1));
            if (charge < best.Charge)
                best = (charge, cut);
        }
        if (best.Cut == 0)
            return false;
        routes.Assign(part, sites.AsSpan(..best.Cut));
        routes.Assign(costs.Open(like: part), sites.AsSpan(best.Cut..));
        return true;
    }

    /// <summary>For each route, its number of sites and then the sites.</summary>
    public override void Save(List<int> saved)
    {
        saved.Clear();
        for (int part = 0; part < costs.Count; part++)
        {
            saved.Add(routes.SitesOf(part).Length);
            saved.AddRange(routes.SitesOf(part));
        }
    }

    public override void Restore(List<int> saved)
    {
        costs.Clear();
        for (int at = 0; at < saved.Count; at += saved[at] + 1)
            routes.Assign(costs.Open(), CollectionsMarshal.AsSpan(saved).Slice(at + 1, saved[at]));
    }

    public override List<Part> Parts() => [.. Enumerable.Range(0, costs.Count).Select(part => Part.Through(
        Array.ConvertAll(routes.SitesOf(part).ToArray(), site => region.Sites[site]), region.Model.Shape == Shape.Tour, region.Model.Depot))];

    /// <summary>From 0 to 5, and mostly small.</summary>
    private static int ExtraStops(ulong bits) => (int)((bits & 0xFF) * (bits >> 8 & 0xFF) * 6 >> 16);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(Kind kind, ReadOnlySpan<int> sites, double temperature, float[] warmth, ref SplitMix64 random)
    {
        foreach (int site in sites)
        {
            ulong bits = random.Next();
            if (routes.SelfAnchored && routes.Places[site] is (int part, 0))
            {
                if (bits >> 60 == 0)
                    moves.Rotate(part, random.Below(routes[part].Last));
                continue;
            }
            travel.StartGuessing();
            for (bool again = true; again;)
                again = Try(kind, site, bits, SplitMix64.Tolerance(bits, temperature * warmth[site]));
            travel.StopGuessing();
        }
    }

    /// <summary>One draw gives a move its neighbour, which way it runs from each of the two, and its lengths.</summary>
    /// <returns>Whether it is to be tried again, since it looks good on guessed links.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Try(Kind kind, int site, ulong bits, double tolerance)
    {
        var (partA, at) = routes.Places[site];
        var (partB, beside) = routes.Places[neighbours.Pick(site, bits >> 10)];
        int way = (int)(bits >> 22 & 2) - 1, side = (int)(bits >> 23 & 2) - 1;
        if (kind == Kind.TwoLinks)
        {
            return partA == partB
                ? moves.Reverse(partA, Math.Min(at, beside) + (way >> 1), Math.Max(at, beside) + (way >> 1), tolerance)
                : moves.SwapTails(partA, at + (way >> 1), partB, beside + (side >> 1), way == side, tolerance);
        }
        int far = at + way * ExtraStops(bits >> 25), beyond = beside + side;
        if (kind == Kind.TwoStrings && partA != partB)
            beyond += side * (1 + ExtraStops(bits >> 41));
        else if (kind == Kind.LongString && !FindFarEnd(partA, partB, beyond, bits >> 25, out far))
            return false;
        return partA == partB
            ? moves.Shift(partA, at, far, beside, beyond, tolerance)
            : moves.Exchange(partA, at, far, partB, beside, beyond, tolerance);
    }

    /// <summary>Ends a string, however long, at a neighbour of the stop that it is to be joined to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool FindFarEnd(int partA, int partB, int beyond, ulong bits, out int far)
    {
        int stop = beyond < 0 ? RouteSet<TLoad>.OpenEnd : routes[partB].Stops[beyond];
        (int part, far) = (uint)stop < (uint)region.SiteCount ? routes.Places[neighbours.Pick(stop, bits)] : (Unplaced, 0);
        return part == partA;
    }

    private void Consider(int site, int part, int after, ref (double Change, int Part, int At) best)
    {
        var route = routes[part];
        var added = routes.Link(route.Stops[after], site) + routes.Link(site, route.Stops[after + 1]) - route.Between(after, after + 1);
        double change = costs.Change(costs[part], costs[part].Load + added);
        if (change < best.Change || best.Part == Unplaced)
            best = (change, part, after);
    }
}
