using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Loads;
using Coppice.Solvers.Search.Solutions;

namespace Coppice.Solvers.Search.Moves.Chains;

/// <summary>Follows a <see cref="Rewiring{TLoad}"/> that has no loose end from anchor to anchor, to weigh its routes or to keep them.</summary>
internal sealed class RewiredRoutes<TLoad>(RouteSolution<TLoad> routes, Rewiring<TLoad> wiring)
    where TLoad : unmanaged, ILoad<TLoad>
{
    private readonly List<int> touched = [], spare = [];

    /// <summary>Each new route: the part that it is to be, and the outer end of its first stop.</summary>
    private readonly List<(int Part, int Start)> found = [];
    private readonly List<Route<TLoad>> drafts = [];

    /// <summary>By twice a part, and one more for its last stop: the latest weighing in which that anchor was yet to be walked from.</summary>
    private int[] waiting = [];
    private int weighing;

    /// <summary>What they add to the penalised cost; infinite if a route is empty or has the wrong anchors, or a loop has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Change()
    {
        int unseen = FindTouched();
        double change = 0;
        found.Clear();
        spare.Clear();

        // A route keeps the part of its first stop. Where two first stops are joined, the second's part goes to two last stops.
        for (int side = 0; side < 2; side++)
        {
            foreach (int own in touched)
            {
                if (waiting[2 * own + side] != weighing)
                    continue;
                int start = side == 0 ? 2 * wiring.HeadOf(own) : 2 * wiring.HeadOf(own + 1) - 1;
                var (last, load, stops) = Walk(start);
                waiting[2 * wiring.PartAt(last) + (last & 1)] = 0;
                if ((last & 1) == 0)
                    spare.Add(wiring.PartAt(last));
                int part = side == 0 ? own : spare[found.Count + spare.Count - touched.Count];
                if (stops < 3 || wiring.StopAt(start) != routes[part].Start || wiring.StopAt(last) != routes[part].End)
                    return double.PositiveInfinity;
                found.Add((part, start));
                change += routes.Costs.Change(part, load);
                unseen -= stops;
            }
        }
        return unseen == 0 ? change : double.PositiveInfinity;
    }

    /// <summary>Writes them into the routes. This follows a <see cref="Change"/> that was finite.</summary>
    public void Commit()
    {
        if (found is [var (only, start)])
        {
            CommitWithin(only, start);
            return;
        }
        while (drafts.Count < found.Count)
            drafts.Add(new Route<TLoad>(directed: false, routes.Turns));
        foreach (var (index, (_, first)) in found.Index())
        {
            drafts[index].Begin(wiring.StopAt(first));
            Lay(first, drafts[index], until: Rewiring<TLoad>.Outer);
        }
        foreach (var (index, (part, _)) in found.Index())
            routes.Commit(part, 0, routes[part].Last, drafts[index]);
        wiring.UndoTo(0);
        wiring.Read(touched.Min(), touched.Max());
    }

    /// <summary>Where one route has changed, its first and last stretch stay as they are, and on a long route those are most of it.</summary>
    private void CommitWithin(int part, int start)
    {
        int leaves = wiring.Exit(start), returns = wiring.Exit(2 * wiring.HeadOf(part + 1) - 1);
        var (route, from, to) = Stretch(leaves, returns);
        var draft = routes.Draft(0, route, from);
        Lay(leaves - 1, draft, until: returns);
        routes.Commit(part, from, to, draft);
        wiring.UndoTo(0);
        wiring.ReadLinks(part, from, to);
    }

    /// <summary>Lists the parts whose links differ from their routes', and returns how many stops they have.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindTouched()
    {
        if (waiting.Length < 2 * routes.PartCount || ++weighing == int.MaxValue)
            (waiting, weighing) = (new int[2 * routes.PartCount], 1);
        touched.Clear();
        int stops = 0;
        for (int change = 0; change < wiring.Changes; change++)
        {
            int end = wiring.ChangedEnd(change), part = wiring.PartAt(end);
            if (waiting[2 * part] == weighing || wiring.IsAsRead(end))
                continue;
            waiting[2 * part] = waiting[2 * part + 1] = weighing;
            touched.Add(part);
            stops += routes[part].Last + 1;
        }
        return stops;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Last, TLoad Load, int Stops) Walk(int entry)
    {
        TLoad load = default;
        for (int stops = 0; ;)
        {
            int exit = wiring.Exit(entry);
            var (route, from, to) = Stretch(entry, exit);
            load += route.Sums[Math.Max(from, to)] - route.Sums[Math.Min(from, to)];
            stops += Math.Abs(to - from) + 1;
            if ((entry = wiring.MateOf(exit)) < 0)
                return (exit, load, stops);
            load += routes.Link(wiring.StopAt(exit), wiring.StopAt(entry));
        }
    }

    /// <summary>Lays out the stops after one, which the draft ends with already, until the walk comes to an end or its route is over.</summary>
    private void Lay(int entry, Route<TLoad> draft, int until)
    {
        while (entry != until)
        {
            int exit = wiring.Exit(entry);
            var (route, from, to) = Stretch(entry, exit);
            draft.Continue(route, from, to);
            if ((entry = wiring.MateOf(exit)) >= 0)
                routes.Append(draft, wiring.StopAt(entry));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (Route<TLoad> Route, int From, int To) Stretch(int entry, int exit)
    {
        int part = wiring.PartAt(entry), head = wiring.HeadOf(part);
        return (routes[part], (entry >> 1) - head, (exit >> 1) - head);
    }
}
