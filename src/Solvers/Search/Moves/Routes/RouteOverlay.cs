using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Routes;

/// <summary>
/// A linked list laid over the routes, in which sites can be taken out and put back while the routes themselves stay as they are.
/// Its nodes are the sites and then, for each route, its first and its last stop. A node is read from its route when it is first
/// needed, so a trial costs only as much as it touches, and giving it up costs nothing.
/// </summary>
internal sealed class RouteOverlay<TLoad>(RouteSolution<TLoad> routes)
    where TLoad : unmanaged, ILoad<TLoad>
{
    public const int Removed = -1;

    private readonly CostEvaluator<TLoad> costs = routes.Costs;
    private readonly Turns turns = routes.Turns;
    private readonly int siteCount = routes.SiteCount;
    private readonly List<int> touched = [], order = [];
    private Node[] nodes = [];
    private Trial[] trials = [];

    /// <summary>A node or trial with another stamp is left from an earlier trial.</summary>
    private int stamp;

    /// <summary>The parts that have changed.</summary>
    public ReadOnlySpan<int> Touched => CollectionsMarshal.AsSpan(touched);

    /// <summary>What the changes so far add to the penalised cost.</summary>
    public double SoFar { get; private set; }

    [IndexerName("NodeAt")]
    public ref Node this[int node]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ref var found = ref nodes[node];
            if (found.Stamp != stamp)
                Read(node, ref found);
            return ref found;
        }
    }

    /// <summary>Forgets the last trial.</summary>
    /// <param name="mostParts">How many parts there may be by the end of this one.</param>
    public void Begin(int mostParts)
    {
        if (trials.Length < mostParts || ++stamp == int.MaxValue)
        {
            trials = new Trial[2 * mostParts];
            nodes = new Node[siteCount + 2 * trials.Length];
            stamp = 1;
        }
        touched.Clear();
        SoFar = 0;
    }

    /// <summary>The node of a route's first stop; that of its last is the next number.</summary>
    public int Head(int part) => siteCount + 2 * part;

    public bool IsAnchor(int node) => node >= siteCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NodeOf(int site) => routes.IsSelfAnchored && routes.Places[site].At == 0 ? Head(routes.Places[site].Part) : site;

    public bool IsTouched(int part) => trials[part].Stamp == stamp;

    /// <summary>What it would add to the penalised cost if a part took on some more load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ChangeIfAdded(int part, TLoad added)
    {
        ref var entry = ref costs[part];
        ref var trial = ref trials[part];
        return trial.Stamp == stamp
            ? costs.Penalised(entry, trial.Load + added) - trial.Penalised
            : costs.Penalised(entry, entry.Load + added) - entry.Penalised;
    }

    /// <summary>Takes out a site and those after it, up to a length or the route's end, and lists them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int site, int length, List<int> removed)
    {
        int first = this[site].Previous;
        ref var before = ref this[first];
        var taken = before.Onward;
        for (; length > 0 && !IsAnchor(site); length--, site = this[site].Next)
        {
            taken += this[site].Onward;
            this[site].Part = this[site].At = Removed;
            removed.Add(site);
        }
        before.Next = site;
        this[site].Previous = first;
        before.Onward = routes.Link(before.Stop, this[site].Stop);
        Book(before, this[site], before.Onward - taken);
    }

    /// <summary>Puts a site that was taken out after a node, as either of its stops, given the links to it and from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Insert(int stop, int node, TLoad there, TLoad onward)
    {
        int site = turns.SiteOf(stop);
        ref Node before = ref this[node], after = ref this[before.Next], placed = ref this[site];
        var added = there + onward - before.Onward;
        placed.Stop = stop;
        placed.Part = before.Part;
        placed.Previous = node;
        placed.Next = before.Next;
        placed.Onward = onward;
        before.Next = after.Previous = site;
        before.Onward = there;
        Book(before, after, added);
    }

    /// <summary>What all the changes add to the penalised cost; infinite if they empty a route that must stay.</summary>
    public double Change()
    {
        double change = 0;
        foreach (int part in touched)
        {
            bool emptied = routes.FewestLinks > 1 && this[Head(part)].Next == Head(part) + 1;
            change += emptied ? double.PositiveInfinity : trials[part].Penalised - costs[part].Penalised;
        }
        return change;
    }

    /// <summary>Writes the changes into the routes. It reads them all off first, since nodes not yet read still come from the routes.</summary>
    public void Commit()
    {
        order.Clear();
        foreach (int part in touched)
        {
            ref var trial = ref trials[part];
            trial.Start = order.Count;
            int node = trial.From == 0 ? Head(part) : turns.SiteOf(routes[part].Stops[trial.From]);
            do
                order.Add(this[node = this[node].Next].Stop);
            while (this[node].At != trial.To);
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

        // From the last, since closing a part renumbers the last one.
        touched.Sort();
        for (int index = touched.Count - 1; index >= 0; index--)
            routes.CloseIfEmpty(touched[index]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int node, ref Node found)
    {
        var (part, at) = node < siteCount ? routes.Places[node] : ((node - siteCount) >> 1, 0);
        var route = routes[part];
        if (node >= siteCount && node != Head(part))
            at = route.Last;
        found.Stamp = stamp;
        found.Part = part;
        found.Stop = route.Stops[at];
        found.At = at;
        found.Previous = at > 1 ? turns.SiteOf(route.Stops[at - 1]) : Head(part);
        found.Next = at + 1 < route.Last ? turns.SiteOf(route.Stops[at + 1]) : Head(part) + 1;
        found.Onward = at < route.Last ? route.LinkAfter(at) : default;
    }

    /// <summary>Records a change of load between two nodes, and widens the changed stretch to those of them that stood in the route.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Book(in Node before, in Node after, TLoad load)
    {
        int part = before.Part;
        ref var trial = ref trials[part];
        if (trial.Stamp != stamp)
        {
            trial = new Trial { Stamp = stamp, Load = costs[part].Load, Penalised = costs[part].Penalised, From = int.MaxValue };
            touched.Add(part);
        }
        trial.From = (int)Math.Min((uint)trial.From, (uint)before.At);
        trial.To = Math.Max(trial.To, after.At);
        trial.Load += load;
        double penalised = costs.Penalised(costs[part], trial.Load);
        SoFar += penalised - trial.Penalised;
        trial.Penalised = penalised;
    }

    internal struct Node
    {
        /// <summary>The link to the next node.</summary>
        public TLoad Onward;

        /// <summary>Its position in its route as that stands; <see cref="Removed"/> once it has been taken out, even if it is put back.</summary>
        public int At;

        /// <summary><see cref="Removed"/> while it is out.</summary>
        public int Part;
        public int Stamp, Stop, Previous, Next;
    }

    private struct Trial
    {
        public TLoad Load;
        public double Penalised;

        /// <summary>The positions between which the route has changed.</summary>
        public int From, To;

        /// <summary>Where the new stretch is in the order that <see cref="Commit"/> reads off.</summary>
        public int Start, End;
        public int Stamp;
    }
}
