namespace Coppice.Solvers.Instances;

/// <summary>A weight that an instance gives its edges, and its unit where the input's format defines one.</summary>
internal sealed record WeightColumn(string Name, Unit Unit = Unit.None)
{
    /// <summary>
    /// Whether a plain speed is in this weight's units an hour even if they are metres. Release 1.0.0 knew no unit for some inputs, and
    /// read their speeds so; a command that worked then must mean the same now.
    /// </summary>
    public bool HasHourlySpeed { get; init; }
}
