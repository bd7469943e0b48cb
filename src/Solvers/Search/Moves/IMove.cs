using System.Runtime.CompilerServices;
using Coppice.Solvers.Search.Evaluation;
using Coppice.Solvers.Search.Loads;

namespace Coppice.Solvers.Search.Moves;

/// <summary>One particular change to a solution. Moves are structs, so that trying one allocates nothing and is inlined.</summary>
internal interface IMove
{
    /// <summary>What it would add to the penalised cost; infinite if it cannot be made.</summary>
    /// <param name="threshold">Once the change is sure to be this much or more, any such value may be returned.</param>
    double Change(double threshold);

    /// <summary>Makes it. This follows a <see cref="Change"/> that was below its threshold.</summary>
    void Apply();
}

/// <summary>The one way in which a move is taken or left.</summary>
internal static class MoveTrial
{
    /// <summary>Makes a move if it adds less than a threshold. On a network it is first weighed on estimates, which most moves fail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Try<TMove, TLoad>(TMove move, TravelLoads<TLoad> travel, double threshold)
        where TMove : struct, IMove
        where TLoad : unmanaged, ILoad<TLoad>
    {
        travel.StartEstimating();
        bool promising, estimated;
        do
        {
            promising = move.Change(threshold) < threshold;
            estimated = travel.StopEstimating();
        }
        while (promising && estimated);
        if (promising)
            move.Apply();
    }
}
