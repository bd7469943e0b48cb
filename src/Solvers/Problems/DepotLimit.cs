namespace Coppice.Solvers;

/// <summary>The most parts that each depot may have: one number for all, or a column of the input.</summary>
public sealed record DepotLimit
{
    private DepotLimit()
    {
    }

    /// <summary>The number for every depot, unless a column gives it.</summary>
    public int? Count { get; private init; }

    /// <summary>The name of the input's column that gives each depot's number.</summary>
    public string? Column { get; private init; }

    /// <summary>The same number at every depot.</summary>
    public static DepotLimit Of(int count) => new() { Count = count };

    /// <summary>Each depot's number from a column.</summary>
    public static DepotLimit FromColumn(string column) => new() { Column = column };
}
