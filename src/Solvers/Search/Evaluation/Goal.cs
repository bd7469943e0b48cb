namespace Coppice.Solvers.Search.Evaluation;

/// <summary>What the search of a subproblem is for.</summary>
/// <param name="Floor">The value of the objective below which there is nothing to gain.</param>
internal readonly record struct Goal(Objective Objective, double Floor);
