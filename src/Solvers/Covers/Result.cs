using System.Collections.ObjectModel;

namespace Coppice.Solvers;

/// <summary>A verified cover with its lower bound, or the reason that there is none.</summary>
public sealed record Result
{
    internal Result()
    {
    }

    /// <summary>How the solve ended.</summary>
    public Status Status { get; internal init; }

    /// <summary>What the parts are.</summary>
    public Shape Shape { get; internal init; }

    /// <summary>The algorithm that was asked for.</summary>
    public string Algorithm { get; internal init; } = "";

    /// <summary>The cover; empty where there is none.</summary>
    public IReadOnlyList<Part> Parts { get; internal init; } = [];

    /// <summary>The number of parts.</summary>
    public int Count => Parts.Count;

    /// <summary>The main weight of the heaviest part.</summary>
    public double MaxWeight { get; internal init; }

    /// <summary>The sum of the main weight over the parts.</summary>
    public double TotalWeight { get; internal init; }

    /// <summary>What was minimised.</summary>
    public Objective Objective { get; internal init; }

    /// <summary>No cover has a lower value of the <see cref="Objective"/> than this.</summary>
    public double LowerBound { get; internal init; }

    /// <summary>The worst-case ratio to the optimum that is proved for this algorithm on this input, if any is.</summary>
    public double? Guarantee { get; internal init; }

    /// <summary>How long the solve took.</summary>
    public double Seconds { get; internal init; }

    /// <summary>How much searching was done, on all threads and workers, in iterations of a hundred moves.</summary>
    public long Iterations { get; internal init; }

    /// <summary>Why there is no cover, in terms of the sites or the bound at fault.</summary>
    public string? Reason { get; internal init; }

    /// <summary>What was assumed about the input or the problem.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>Whether there is a cover.</summary>
    public bool HasCover => Status is Status.Optimal or Status.Feasible;

    /// <summary>The id of the depot, where the problem names exactly one.</summary>
    public string? Depot => Depots is [var only] ? only : null;

    /// <summary>The ids of the problem's depots, used or not.</summary>
    public IReadOnlyList<string> Depots { get; internal init; } = [];

    /// <summary>The sites that no part can serve, where the problem asks to skip them.</summary>
    public IReadOnlyList<SkippedSite> Skipped { get; internal init; } = [];

    /// <summary>Whether <see cref="LowerBound"/> is on <see cref="MaxWeight"/>.</summary>
    public bool MinimisesMaxWeight => Objective == Objective.Heaviest;

    /// <summary>The cover's value of the <see cref="Objective"/>.</summary>
    internal double Achieved => Objective.Of(Count, MaxWeight, TotalWeight);

    /// <summary>For stops on roads, by weight and stop: the service that tables add to their running totals.</summary>
    internal IReadOnlyDictionary<string, double[]> Service { get; init; } = ReadOnlyDictionary<string, double[]>.Empty;

    /// <summary>Where it holds one part of a cover, to be written on its own: the number and the colour that the part has there.</summary>
    internal (int Number, int Colour)? Extract { get; init; }

    /// <summary>For Path_Min_k, the number of pieces at the values of k that it tried; thinned where they are many.</summary>
    internal IReadOnlyList<(int K, int Count)> CountsByK { get; init; } = [];
}
