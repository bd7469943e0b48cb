namespace Coppice.Solvers.Graphs.Joins;

/// <summary>The cheapest passes that let some required edges be walked without a jump.</summary>
/// <param name="Passes">Each as often as it is needed.</param>
/// <param name="Least">No passes that do so weigh less. It is zero if the work was cut short.</param>
/// <param name="Ends">For an open walk: where it starts and where it ends.</param>
internal sealed record Deadheads(List<Edge> Passes, double Least, Edge? Ends = null);

/// <summary>The nodes at which an open walk may start, and those at which it may end.</summary>
internal sealed record OpenEnds(int[] Starts, int[] Ends);
