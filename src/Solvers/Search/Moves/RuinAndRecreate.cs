using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves;

/// <summary>
/// Takes a few short strings of sites out near one place, and puts each site back where it is charged least (after
/// Christiaens and Vanden Berghe, 2020). The work is done on linked nodes laid over the routes, which change only if the
/// outcome is kept. The nodes are the sites and then, for each route, its first and its last stop.
/// </summary>
internal sealed class RuinAndRecreate<TLoad>(Subproblem region, RouteSet<TLoad> routes, TravelLoads<TLoad> travel, CostEvaluator<TLoad> costs, NeighbourLists neighbours)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private const int Removed = -1;
    private const int MostStrings = 3, LongestString = 8, MostGuesses = 8;

    private readonly int siteCount = region.SiteCount;
    private readonly List<int> removed = [], touched = [], order = [];
    private Node[] nodes = [];
    private Trial[] trials = [];

    /// <summary>A node or trial with another stamp is left from an earlier call.</summary>
    private int stamp;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Try(int seed, double tolerance, ref SplitMix64 random)
    {
        if (trials.Length < costs.Count || ++stamp == int.MaxValue)
            (trials, nodes, stamp) = (new Trial[2 * costs.Count], new Node[siteCount + 4 * costs.Count], 1);
        removed.Clear();
        touched.Clear();
        for (int strings = 1 + random.Below(MostStrings), tries = 0, site = seed; strings > 0 && tries < 12; tries++)
        {
            if (NodeOf(site) is var node && At(node).Part != Removed && node < siteCount && (tries > 4 || trials[At(node).Part].Stamp != stamp))
            {
                Remove(site, 1 + random.Below(LongestString), ref random);
                strings--;
            }
            site = neighbours.Pick(removed.Count == 0 ? site : removed[random.Below(removed.Count)], random.Next());
        }

        for (int left = removed.Count, passedOver = 0; left > 0;)
        {
            int pick = random.Below(left);
            if (Insert(removed[pick], ref random))
                (removed[pick], passedOver) = (removed[--left], 0);
            else if (++passedOver > 4 * left)
                return;
        }

        double change = 0;
        foreach (int part in touched)
        {
            bool emptied = !routes.SelfAnchored && At(Head(part)).Next == Head(part) + 1;
            change += emptied ? double.PositiveInfinity : trials[part].Charge - costs[part].Charge;
        }
        if (change < tolerance && Math.Abs(change) > 1e-12)
            Commit();
    }

    private int Head(int part) => siteCount + 2 * part;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NodeOf(int site) => routes.SelfAnchored && routes.Places[site].At == 0 ? Head(routes.Places[site].Part) : site;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Node At(int node)
    {
        ref var found = ref nodes[node];
        if (found.Stamp != stamp)
            Read(node, ref found);
        return ref found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int node, ref Node found)
    {
        var (part, at) = node < siteCount ? routes.Places[node] : ((node - siteCount) >> 1, 0);
        var route = routes[part];
        if (node >= siteCount && node != Head(part))
            at = route.Last;
        (found.Stamp, found.Part, found.Stop, found.At) = (stamp, part, route.Stops[at], at);
        found.Previous = at > 1 ? route.Stops[at - 1] : Head(part);
        found.Next = at + 1 < route.Last ? route.Stops[at + 1] : Head(part) + 1;
        found.Onward = at < route.Last ? route.Sums[at + 1] - route.Sums[at] : default;
    }

    /// <summary>Books a change to what lies between two nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(in Node before, in Node after, TLoad load)
    {
        int part = before.Part;
        ref var trial = ref trials[part];
        if (trial.Stamp != stamp)
        {
            (trial.Stamp, trial.Load, trial.From, trial.To) = (stamp, costs[part].Load, int.MaxValue, 0);
            touched.Add(part);
        }
        (trial.From, trial.To) = ((int)Math.Min((uint)trial.From, (uint)before.At), Math.Max(trial.To, after.At));
        trial.Load += load;
        trial.Charge = costs.Charge(costs[part], trial.Load);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Remove(int site, int length, ref SplitMix64 random)
    {
        for (int back = random.Below(length); back > 0 && At(site).Previous < siteCount; back--)
            site = At(site).Previous;
        int first = At(site).Previous;
        ref var before = ref At(first);
        var taken = before.Onward;
        for (; length > 0 && site < siteCount; length--, site = At(site).Next)
        {
            taken += At(site).Onward;
            At(site).Part = At(site).At = Removed;
            removed.Add(site);
        }
        (before.Next, At(site).Previous, before.Onward) = (site, first, routes.Link(before.Stop, At(site).Stop));
        Add(before, At(site), before.Onward - taken);
    }

    /// <summary>The best place on guessed links may be a poor one. It is then sought again, now that those links are known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Insert(int site, ref SplitMix64 random)
    {
        ulong blinks = random.Next() | random.Next() | random.Next() | random.Next() | random.Next();
        for (int tries = 1; ; tries++)
        {
            travel.StartGuessing();
            var (first, guessed) = BestPlace(site, blinks);
            bool mayBeWrong = travel.StopGuessing() && tries < MostGuesses;
            if (first == Removed)
                return false;
            ref Node before = ref At(first), after = ref At(before.Next), placed = ref At(site);
            TLoad there = routes.Link(before.Stop, site), onward = routes.Link(site, after.Stop), added = there + onward - before.Onward;
            if (mayBeWrong && costs.Cost(added - guessed) > 1e-12)
                continue;
            (placed.Part, placed.Previous, placed.Next, placed.Onward) = (before.Part, first, before.Next, onward);
            (before.Next, after.Previous, before.Onward) = (site, site, there);
            Add(before, after, added);
            return true;
        }
    }

    /// <summary>Tries both sides of each neighbour, passing over a few at random, and both ends of each route in play.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int After, TLoad Added) BestPlace(int site, ulong blinks)
    {
        var best = (Change: double.PositiveInfinity, After: Removed, Added: default(TLoad));
        foreach (int neighbour in neighbours.Of(site))
        {
            int node = NodeOf(neighbour);
            ref var beside = ref At(node);
            if (beside.Part == Removed || ((blinks = ulong.RotateRight(blinks, 1)) & 1) == 0)
                continue;
            var link = routes.Link(neighbour, site);
            Consider(node, beside.Part, link + routes.Link(site, At(beside.Next).Stop) - beside.Onward, ref best);
            int previous = node < siteCount ? beside.Previous : At(node + 1).Previous;
            Consider(previous, beside.Part, link + routes.Link(site, At(previous).Stop) - At(previous).Onward, ref best);
        }
        foreach (int part in touched)
        {
            ref Node head = ref At(Head(part)), tail = ref At(Head(part) + 1), last = ref At(tail.Previous);
            Consider(Head(part), part, routes.Link(head.Stop, site) + routes.Link(site, At(head.Next).Stop) - head.Onward, ref best);
            Consider(tail.Previous, part, routes.Link(last.Stop, site) + routes.Link(site, tail.Stop) - last.Onward, ref best);
        }
        return (best.After, best.Added);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Consider(int after, int part, TLoad added, ref (double Change, int After, TLoad Added) best)
    {
        ref var account = ref costs[part];
        ref var trial = ref trials[part];
        double change = trial.Stamp == stamp
            ? costs.Charge(account, trial.Load + added) - trial.Charge
            : costs.Change(account, account.Load + added);
        if (change < best.Change)
            best = (change, after, added);
    }

    /// <summary>Reads all the changed stretches off the nodes before it alters any route, since unread nodes still come from those.</summary>
    private void Commit()
    {
        order.Clear();
        foreach (int part in touched)
        {
            ref var trial = ref trials[part];
            trial.Start = order.Count;
            int node = trial.From == 0 ? Head(part) : routes[part].Stops[trial.From];
            do
                order.Add(At(node = At(node).Next).Stop);
            while (At(node).At != trial.To);
            trial.End = order.Count;
        }
        foreach (int part in touched)
        {
            var trial = trials[part];
            var draft = routes.Draft(0, routes[part], trial.From);
            for (int index = trial.Start; index < trial.End; index++)
                routes.Append(draft, order[index]);
            routes.Commit(part, trial.From, trial.To, draft);
        }
    }

    private struct Node
    {
        /// <summary>The link to the next node.</summary>
        public TLoad Onward;

        /// <summary>Its position in its route as that stands; <see cref="Removed"/> once it has been taken out.</summary>
        public int At;

        public int Stamp, Part, Stop, Previous, Next;
    }

    private struct Trial
    {
        public TLoad Load;
        public double Charge;

        /// <summary>The positions between which the route has changed, and where the new stretch is in the order.</summary>
        public int From, To, Start, End;

        public int Stamp;
    }
}
