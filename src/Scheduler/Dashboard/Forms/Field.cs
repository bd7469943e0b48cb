namespace Coppice.Scheduler.Dashboard.Forms;

/// <summary>One labelled input of a form, with what was typed into it and what is wrong with that.</summary>
internal sealed record Field(string Name, string Label, string? Value, string? Error)
{
    public string? Hint { get; init; }

    public string? Placeholder { get; init; }

    /// <summary>The weight that it bounds. Its name is only that weight's position, which another reading may change.</summary>
    public string? Weight { get; init; }

    /// <summary>The input's type, where it is not text.</summary>
    public string? Type { get; init; }

    /// <summary>What it may be, where it is not free text.</summary>
    public IReadOnlyList<string>? Choices { get; init; }
}
