using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Coppice.Solvers.Bounds.Walks;

/// <summary>
/// For each state, and each amount of the limited weight on a grid of cells: the most that a walk from one end of a route gains up to
/// there, in prizes less costs. No step is shorter than a block of cells, so a whole block is worked out at once.
/// </summary>
/// <remarks>
/// A site has a row for each of its states, and a last one for the best of them. A row holds only the cells at which a route can be at
/// the site, after a block of <see cref="Nothing"/> and before a block that repeats its last value.
/// </remarks>
internal sealed class WalkTable
{
    public const int Block = 8;

    /// <summary>The gain where there is no walk. It is finite, so that two can be subtracted.</summary>
    public const float Nothing = -1e30f;

    /// <summary>A proof has very many long steps. Taking each for so many cells at once reads the table in order, which is much faster.</summary>
    private const int Stretch = 16 * Block;

    private readonly WalkStates states;
    private readonly float[] gains;
    private readonly Window[] windows;

    /// <summary>By site and state: the steps into it, the earliest first.</summary>
    private readonly Arc[][][] arcs;

    /// <summary>By site, in a proof: the steps of at least a <see cref="Stretch"/> into its first state, which are not among the others.</summary>
    private readonly Arc[][] longArcs;

    /// <summary>Scratch space for the gains that are to be made one.</summary>
    private readonly Vector256<float>[] terms, byRow;

    /// <param name="steps">By site: the sites that it may be reached from.</param>
    /// <param name="backwards">Whether walks start at a route's end.</param>
    public WalkTable(WalkSites sites, WalkStates states, int[][] steps, WalkGrid grid, bool backwards, CancellationToken stop)
    {
        this.states = states;
        windows = new Window[sites.Count];
        int size = 0;
        for (int site = 0; site < windows.Length; site++)
        {
            var (use, cost) = sites.End(site, backwards);
            int start = grid.Cells(use), first = start / Block * Block;
            int end = Math.Max(start, grid.Last - grid.Cells(sites.End(site, !backwards).Use)) / Block * Block + Block;
            windows[site] = new Window(size + Block - first, first, end, start, grid.Cost(cost));
            size += windows[site].Stride * (states.Memories[site].Count + 1);
        }
        gains = new float[size];
        Array.Fill(gains, Nothing);
        (arcs, longArcs) = (new Arc[sites.Count][][], new Arc[sites.Count][]);
        for (int site = 0; site < sites.Count; site++)
        {
            stop.ThrowIfCancellationRequested();
            (arcs[site], longArcs[site]) = ArcsInto(site, steps[site], sites, grid);
        }
        byRow = new Vector256<float>[arcs.Max(rows => rows.Length)];
        terms = new Vector256<float>[Block + Math.Max(arcs.Max(rows => rows.Max(row => row.Length)), byRow.Length * (grid.Last / Block + 2))];
    }

    /// <summary>Works out every row for these prizes, with the costs multiplied by a rate. A table for a proof is filled only once.</summary>
    public void Fill<TMaximum>(float[] prizes, float costRate, CancellationToken stop)
        where TMaximum : struct, IMaximum
    {
        for (int cell = 0, end = windows.Max(window => window.End); cell < end; cell += Block)
        {
            stop.ThrowIfCancellationRequested();
            for (int site = 0; site < windows.Length; site++)
            {
                if (cell % Stretch == 0)
                    TakeLongArcs(site, cell, costRate);
                if (cell >= windows[site].First && cell < windows[site].End)
                    FillBlock<TMaximum>(site, cell, prizes[site], costRate);
            }
        }
    }

    /// <summary>
    /// The most that a whole walk through a site gains, with the site's prize twice. It is a walk from this table and one from the other
    /// end, which together use no more than there is and remember no site in common.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float Through<TMaximum>(int site, WalkTable other, int lastCell)
        where TMaximum : struct, IMaximum
    {
        var (here, there, memories) = (windows[site], other.windows[site], states.Memories[site]);
        for (int row = 0; row < memories.Count; row++)
        {
            int count = 0;
            for (int otherRow = 0; otherRow < (row == 0 ? 1 : memories.Count); otherRow++)
            {
                // The empty memory goes with every other, and so with the row for the best of them.
                int mine = here.Row(row), theirs = there.Row(row == 0 ? memories.Count : otherRow);
                for (int cell = here.First; cell < here.End && (memories[row] & memories[otherRow]) == 0; cell += Block)
                {
                    var rest = other.At(theirs + Math.Clamp(lastCell - cell - Block + 1, there.First - Block, there.End));
                    terms[count++] = At(mine + cell) + Vector256.Shuffle(rest, Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0));
                }
            }
            byRow[row] = TMaximum.Of(terms.AsSpan(0, count));
        }
        var byLane = TMaximum.Of(byRow.AsSpan(0, memories.Count));
        for (int lane = 0; lane < Block; lane++)
            terms[lane] = Vector256.Create(byLane[lane]);
        return TMaximum.Of(terms.AsSpan(0, Block))[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Arc[][] Short, Arc[] Long) ArcsInto(int to, int[] sources, WalkSites sites, WalkGrid grid)
    {
        List<Arc>[] into = [.. states.Memories[to].Select(_ => new List<Arc>())];
        List<Arc> far = new(sources.Length);
        Span<int> after = stackalloc int[WalkStates.MostMemories];
        foreach (int from in sources)
        {
            var (window, memories) = (windows[from], states.Memories[from]);
            int cells = grid.Cells(sites.Use(from, to)), count = states.Overlap(from, to) ? memories.Count : 1;
            for (int row = 0; row < count; row++)
                after[row] = states.After(from, memories[row], to);

            // If every state leads to the same one, the row for the best of them stands for them all.
            bool isAlike = !after[..count].ContainsAnyExcept(after[0]);
            for (int row = 0; row < (isAlike ? 1 : count); row++)
            {
                int origin = window.Row(isAlike ? memories.Count : row);
                var arc = new Arc(window.Start + cells, origin - cells, origin + window.End, grid.Cost(sites.Cost(from, to)));
                if (after[row] != WalkStates.Forbidden)
                    (grid.Proves && after[row] == 0 && cells >= Stretch ? far : into[states.Memories[to].IndexOf(after[row])]).Add(arc);
            }
        }
        return (Array.ConvertAll(into, list => list.OrderBy(arc => arc.Earliest).ToArray()), [.. far]);
    }

    /// <summary>Leaves the best of the long steps in a stretch of the site's first row, for <see cref="FillBlock"/> to start from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeLongArcs(int site, int start, float costRate)
    {
        var (window, table) = (windows[site], gains);
        int first = Math.Max(start, window.First), end = Math.Min(start + Stretch, window.End), origin = window.Origin;
        if (first >= end)
            return;
        foreach (var (earliest, offset, beyond, cost) in longArcs[site])
        {
            var costs = Vector256.Create(costRate * cost);
            for (int cell = Math.Max(first, earliest / Block * Block); cell < end; cell += Block)
            {
                var gain = Vector256.Create(table, Math.Min(offset + cell, beyond)) - costs;
                Vector256.MaxNative(Vector256.Create(table, origin + cell), gain).CopyTo(table, origin + cell);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FillBlock<TMaximum>(int site, int cell, float prize, float costRate)
        where TMaximum : struct, IMaximum
    {
        var (window, rows) = (windows[site], arcs[site]);
        var (table, found) = (gains, terms);
        var nothing = Vector256.Create(Nothing);
        var hasStarted = Vector256.GreaterThanOrEqual(Vector256.CreateSequence(cell, 1), Vector256.Create(window.Start)).AsSingle();
        for (int row = 0; row < rows.Length; row++)
        {
            int count = 1;
            found[0] = row == 0 ? Vector256.Create(-costRate * window.Cost) : nothing;
            if (row == 0 && longArcs[site].Length > 0)
                found[0] = Vector256.MaxNative(found[0], At(window.Origin + cell));
            foreach (ref readonly var arc in rows[row].AsSpan())
            {
                if (arc.Earliest >= cell + Block)
                    break;
                found[count++] = Vector256.Create(table, Math.Min(arc.Offset + cell, arc.Beyond)) - Vector256.Create(costRate * arc.Cost);
            }
            byRow[row] = Vector256.ConditionalSelect(hasStarted, TMaximum.Of(found.AsSpan(0, count)) + Vector256.Create(prize), nothing);
            Store(byRow[row], window.Row(row) + cell, cell + Block == window.End);
        }
        Store(TMaximum.Of(byRow.AsSpan(0, rows.Length)), window.Row(rows.Length) + cell, cell + Block == window.End);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<float> At(int index) => Vector256.Create(gains, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Store(Vector256<float> block, int index, bool isLast)
    {
        block.CopyTo(gains, index);
        if (isLast)
            Vector256.Create(block[Block - 1]).CopyTo(gains, index + Block);
    }

    /// <summary>A site's rows, which run from the cell <paramref name="First"/> to just before <paramref name="End"/>.</summary>
    /// <param name="Origin">Where the first row's cell zero would be.</param>
    /// <param name="Start">The cell at which a walk straight from the route's end arrives.</param>
    /// <param name="Cost">What that walk costs.</param>
    private readonly record struct Window(int Origin, int First, int End, int Start, float Cost)
    {
        public int Stride => End - First + 2 * Block;

        public int Row(int row) => Origin + row * Stride;
    }

    /// <param name="Earliest">The first cell that it can arrive at.</param>
    /// <param name="Offset">Plus the cell of arrival: where the gain before the step is.</param>
    /// <param name="Beyond">Where that row's last value is repeated.</param>
    private readonly record struct Arc(int Earliest, int Offset, int Beyond, float Cost);
}
