using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Search.Disjoint;

/// <summary>What the rounds of the search need to know of a problem whose trees may share no site: districts, or cables.</summary>
internal interface IDisjointProblem
{
    /// <summary>The problem that the search's parts belong to.</summary>
    Model Searched { get; }

    /// <summary>The problem that was asked, with the arcs chosen that <see cref="Realise"/> takes.</summary>
    Model Weighed => Searched;

    /// <summary>Sets of parts to start from. They need not keep to the limits.</summary>
    /// <param name="enough">Ends them, or breaks one off, once there is one.</param>
    /// <param name="stop">Breaks off even the first.</param>
    /// <exception cref="OperationCanceledException">One was broken off.</exception>
    IEnumerable<List<Part>> Constructions(CancellationToken enough, CancellationToken stop);

    /// <summary>A cover of the problem that was asked, from one of <see cref="Searched"/>. It is no worse.</summary>
    List<Part> Realise(List<Part> parts) => parts;
}
