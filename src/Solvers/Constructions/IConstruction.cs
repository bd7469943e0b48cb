using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Constructions;

/// <summary>A quick way to a first cover, prepared for one problem. It can be cut again and again within other limits.</summary>
internal interface IConstruction
{
    /// <summary>Whether its parts are made of links, which are still to be expanded, and not of real edges.</summary>
    bool MakesLinks => true;

    /// <summary>
    /// Parts that each start from a near depot. A site that does not fit even alone still gets a part, and there may be more parts than
    /// the problem allows, in all or from one depot.
    /// </summary>
    /// <exception cref="OperationCanceledException">Its closure was stopped.</exception>
    List<Part> Cut(PartLimits limits);
}
