using Coppice.Solvers.Bounds.Quick;
using Coppice.Solvers.Problems;

namespace Coppice.Solvers.Bounds;

/// <summary>A slower argument, which may raise the near-linear bound on a problem's objective when there is time for it.</summary>
internal interface ITightBound
{
    /// <summary>The features that it is right for, in the model that <see cref="WorksOn"/> gives.</summary>
    Features Supports { get; }

    /// <summary>Its claim on the effort, against the other arguments that suit the same problem.</summary>
    double Share { get; }

    /// <summary>The problem, or the relaxation of it, that it reasons about; null where it has nothing to add.</summary>
    Model? WorksOn(QuickBounds quick) => quick.Asked.Streets is null ? quick.Model : null;

    /// <summary>A proved bound, the same on every run with this effort. It may be below the known one, and is 0 if it was not tried.</summary>
    /// <param name="known">What is proved already.</param>
    /// <param name="upperBound">What a known cover achieves, past which there is nothing to prove; or infinity.</param>
    /// <param name="effort">About how many seconds to spend.</param>
    /// <param name="stop">Ends the work early, with what is proved by then.</param>
    double Prove(QuickBounds quick, double known, double upperBound, double effort, CancellationToken stop);
}
