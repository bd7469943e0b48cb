using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Geometry;

/// <summary>
/// The Delaunay triangulation of some points, by divide and conquer (Guibas and Stolfi, 1985). Of points in one place, the first
/// stands for them all. Half-edges are numbered in pairs, so that <c>edge ^ 1</c> is the same edge the other way.
/// </summary>
internal sealed class Delaunay
{
    public const int None = -1;

    private readonly Lattice lattice;
    private readonly int[] sorted;

    /// <summary>By half-edge: where it starts, and the next half-edge from there anticlockwise and clockwise.</summary>
    private readonly int[] origins, next, previous;

    private readonly Stack<int> unused = [];
    private int count;

    public Delaunay(Lattice lattice, IEnumerable<int> points)
    {
        this.lattice = lattice;
        sorted = [.. points];
        Array.Sort(sorted, (a, b) => lattice.Compare(a, b) is not 0 and int order ? order : a - b);
        int[] distinct = [.. sorted.Where((point, index) => index == 0 || lattice.Compare(sorted[index - 1], point) != 0)];
        origins = new int[6 * distinct.Length];
        next = new int[origins.Length];
        previous = new int[origins.Length];
        if (distinct.Length > 1)
            Triangulate(distinct);
    }

    /// <summary>Each edge, with the third corner of the triangle on its left and of that on its right; <see cref="None"/> outside.</summary>
    public IEnumerable<(Edge Edge, int Left, int Right)> Edges() => Enumerable.Range(0, count / 2).Select(pair => 2 * pair)
        .Where(edge => origins[edge] != None).Select(edge => (new Edge(origins[edge], End(edge)), Apex(edge), Apex(edge ^ 1)));

    /// <summary>The edges, and more that join each point to the one before it in the same place, and to that place's neighbours.</summary>
    /// <param name="keeps">Which edges to take, given the two corners beside each; by default all.</param>
    public List<Edge> Links(Func<Edge, int, int, bool>? keeps = null)
    {
        List<Edge> links = [.. Edges().Where(each => keeps?.Invoke(each.Edge, each.Left, each.Right) != false).Select(each => each.Edge)];
        Graph? neighbours = null;
        for (int index = 1, first = 0; index < sorted.Length; index++)
        {
            if (lattice.Compare(sorted[first], sorted[index]) != 0)
            {
                first = index;
                continue;
            }
            neighbours ??= Adjacency.Of(lattice.Count, links);
            links.Add(new Edge(sorted[index - 1], sorted[index]));
            foreach (int neighbour in neighbours.EndsOf(sorted[first]))
                links.Add(new Edge(neighbour, sorted[index]));
        }
        return links;
    }

    private int End(int edge) => origins[edge ^ 1];

    private int Apex(int edge) => IsLeftOf(End(next[edge]), edge) ? End(next[edge]) : None;

    private bool IsLeftOf(int point, int edge) => lattice.Turn(origins[edge], End(edge), point) > 0;

    /// <returns>The hull's edge anticlockwise from the first point, and that clockwise from the last.</returns>
    private (int First, int Last) Triangulate(ReadOnlySpan<int> points)
    {
        if (points.Length <= 3)
            return TriangulateFew(points);
        var (first, left) = Triangulate(points[..(points.Length / 2)]);
        var (right, last) = Triangulate(points[(points.Length / 2)..]);
        while (true)
        {
            if (IsLeftOf(origins[right], left))
                left = previous[left ^ 1];
            else if (IsLeftOf(origins[left], right ^ 1))
                right = next[right ^ 1];
            else
                break;
        }
        int tangent = Connect(right ^ 1, left);
        (first, last) = (origins[left] == origins[first] ? tangent ^ 1 : first, origins[right] == origins[last] ? tangent : last);
        Stitch(tangent);
        return (first, last);
    }

    private (int First, int Last) TriangulateFew(ReadOnlySpan<int> points)
    {
        int a = Create(points[0], points[1]);
        if (points.Length == 2)
            return (a, a ^ 1);
        int b = Create(points[1], points[2]), turn = lattice.Turn(points[0], points[1], points[2]);
        Splice(a ^ 1, b);
        int c = turn == 0 ? None : Connect(b, a);
        return turn < 0 ? (c ^ 1, c) : (a, b ^ 1);
    }

    /// <summary>Joins two halves upwards from their lower tangent, which runs from the right half to the left.</summary>
    private void Stitch(int rung)
    {
        while (true)
        {
            int left = Candidate(rung, next[rung ^ 1], next), right = Candidate(rung, previous[rung], previous);
            if (left == None && right == None)
                return;
            rung = left == None || (right != None && lattice.IsInCircle(End(right), End(left), origins[left], origins[right]))
                ? Connect(right, rung ^ 1)
                : Connect(rung ^ 1, left ^ 1);
        }
    }

    /// <summary>The edge from one end of a rung that may be in the next triangle, once those that cannot stay are deleted.</summary>
    private int Candidate(int rung, int edge, int[] onwards)
    {
        if (!IsLeftOf(End(edge), rung ^ 1))
            return None;
        while (lattice.IsInCircle(End(onwards[edge]), End(rung), origins[rung], End(edge)))
        {
            int following = onwards[edge];
            Delete(edge);
            edge = following;
        }
        return IsLeftOf(End(edge), rung ^ 1) ? edge : None;
    }

    private int Create(int from, int to)
    {
        int edge = unused.Count > 0 ? unused.Pop() : (count += 2) - 2;
        (origins[edge], origins[edge ^ 1]) = (from, to);
        next[edge] = previous[edge] = edge;
        next[edge ^ 1] = previous[edge ^ 1] = edge ^ 1;
        return edge;
    }

    /// <summary>A new edge from the end of one to the start of another, with the same face on the left of all three.</summary>
    private int Connect(int a, int b)
    {
        int edge = Create(End(a), origins[b]);
        Splice(edge, previous[a ^ 1]);
        Splice(edge ^ 1, b);
        return edge;
    }

    private void Delete(int edge)
    {
        Splice(edge, previous[edge]);
        Splice(edge ^ 1, previous[edge ^ 1]);
        origins[edge] = origins[edge ^ 1] = None;
        unused.Push(edge);
    }

    /// <summary>Joins the rings of half-edges round two starts into one, or parts one ring into two.</summary>
    private void Splice(int a, int b)
    {
        (next[a], next[b]) = (next[b], next[a]);
        previous[next[a]] = a;
        previous[next[b]] = b;
    }
}
