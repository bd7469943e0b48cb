using Coppice.Solvers.Graphs;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Named;

/// <summary>The pairs of light components that may share a tree, as a graph to match on, and the edges that join each pair.</summary>
internal sealed class LightPairs(Weight weight, LightComponents light)
{
    /// <summary>About how many detours may be listed. More keep the proof on larger hubs, at 40 bytes each.</summary>
    private const int MostDetours = 2_000_000;

    /// <summary>However many links there are, each may start this many detours. Points in a plane never need more.</summary>
    private const int LeastDetoursPerLink = 32;

    private readonly List<int> firsts = [], seconds = [];

    /// <summary>By pair: a link out of each of the two. They are the same link, or they end in the component that a detour crosses.</summary>
    private readonly List<(Edge First, Edge Second)> joins = [];

    /// <summary>The pairs as edges between components. It is made when it is first asked for, so add them all before.</summary>
    public Incidence Graph => field ??= new Incidence(light.Count, [.. firsts], [.. seconds]);

    /// <summary>Pairs the two ends of each link that makes a tree within the limit.</summary>
    /// <param name="links">Between light components.</param>
    public void AddLinked(IEnumerable<Edge> links, double limit, CancellationToken stop)
    {
        foreach (var link in links)
        {
            stop.ThrowIfCancellationRequested();
            if (WithLink(link) + light.Weights[light.Numbers[link.To]] <= limit)
                Add(link, link.Reversed);
        }
    }

    /// <summary>Pairs two components with links into the same third, if they and those links weigh at most 3t.</summary>
    /// <param name="links">Between light components, each longer than t.</param>
    /// <returns>False if some hub had too many such pairs to list.</returns>
    public bool AddDetours(IEnumerable<Edge> links, double t, CancellationToken stop)
    {
        var hubs = links.SelectMany(link => (Edge[])[link, link.Reversed]).Select(link => (Link: link, Weight: WithLink(link)))
            .Where(arm => arm.Weight <= 2 * t).ToLookup(arm => light.Numbers[arm.Link.To]);
        int most = Math.Max(LeastDetoursPerLink, MostDetours / Math.Max(1, hubs.Sum(hub => hub.Count())));
        bool listedAll = true;
        foreach (var arms in hubs.Select(hub => hub.OrderBy(arm => arm.Weight).ToArray()))
        {
            for (int first = 0; first < arms.Length; first++)
            {
                stop.ThrowIfCancellationRequested();
                for (int second = first + 1; second < arms.Length && arms[first].Weight + arms[second].Weight <= 3 * t; second++)
                {
                    if (second - first > most)
                    {
                        listedAll = false;
                        break;
                    }
                    Add(arms[first].Link, arms[second].Link);
                }
            }
        }
        return listedAll;
    }

    /// <summary>The edges that join a pair: those of the first way that was added.</summary>
    public IEnumerable<Edge> Joining(int component, int other)
    {
        var (first, second) = joins[Incidence.Arc(Graph.Between(component, other)[0])];
        return first == second.Reversed ? [first] : [first, .. light.PathWithin(first.To, second.To), second];
    }

    /// <summary>The weight of a link and of the component that it starts in.</summary>
    private double WithLink(Edge link) => light.Weights[light.Numbers[link.From]] + weight.Of(link.From, link.To);

    private void Add(Edge first, Edge second)
    {
        firsts.Add(light.Numbers[first.From]);
        seconds.Add(light.Numbers[second.From]);
        joins.Add((first, second));
    }
}
