namespace Coppice.Solvers.Bounds.Lagrangian;

/// <summary>An edge between two positions in a list of sites.</summary>
internal readonly record struct CostedEdge(int From, int To, double Cost);
