using Coppice.Solvers.Bounds.Basis;

namespace Coppice.Solvers.Bounds.Quick;

/// <summary>A near-linear argument about one weight. It answers the questions that it can, and leaves the others at their default.</summary>
internal interface IWeightBound
{
    /// <summary>The fewest parts; more than there are sites if no number will do.</summary>
    /// <param name="limits">What the parts can hold of the weight.</param>
    /// <param name="mostSites">The most sites that a part can own.</param>
    int Count(FleetLimits limits, int mostSites) => 1;

    /// <summary>The least that the heaviest of at most so many parts weighs.</summary>
    double Heaviest(int parts) => 0;

    /// <summary>The least that the parts weigh together.</summary>
    double Total(PartCounts counts) => 0;
}

/// <summary>What is known about the number of parts in any cover.</summary>
/// <param name="Packing">For each capacity, and for a cap on sites: what each node takes of it, and what a part can hold.</param>
internal sealed record PartCounts(int Fewest, int Most, (double[] Amounts, double Limit)[] Packing);
