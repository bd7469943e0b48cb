using Coppice.Solvers;

namespace Coppice.Formats.Json;

/// <summary>How shapes, objectives and statuses are spelled.</summary>
internal static class JsonNames
{
    private static readonly string[] Shapes = ["tree", "path", "tour", "district"];
    private static readonly string[] Objectives = ["count", "heaviest", "total"], Figures = ["count", "maxWeight", "totalWeight"];
    private static readonly string[] Statuses = ["optimal", "feasible", "infeasible", "unsolved"];

    public static string Name(this Shape shape) => Shapes[(int)shape];

    /// <summary>As a problem asks for it.</summary>
    public static string Name(this Objective objective) => Objectives[(int)objective];

    /// <summary>As a result gives it: the key of the figure that was minimised.</summary>
    public static string Figure(this Objective objective) => Figures[(int)objective];

    public static Objective? ObjectiveOf(string? name) => Find(Objectives, name) is >= 0 and int index ? (Objective)index : null;

    public static string Name(this Status status) => Statuses[(int)status];

    public static Shape? ShapeOf(string? name) => Find(Shapes, name) is >= 0 and int index ? (Shape)index : null;

    public static Status? StatusOf(string? name) => Find(Statuses, name) is >= 0 and int index ? (Status)index : null;

    private static int Find(string[] names, string? name) =>
        Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
}
