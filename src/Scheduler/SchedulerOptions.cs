using System.ComponentModel.DataAnnotations;

namespace Coppice.Scheduler;

internal sealed class SchedulerOptions
{
    public string[] ApiKeys { get; set; } = [];

    /// <summary>Keys that may read everything and change nothing.</summary>
    public string[] ReadOnlyKeys { get; set; } = [];

    /// <summary>With no key, serve anybody at any address.</summary>
    public bool AllowOpen { get; set; }

    [Range(1, 2047)]
    public int MaxBodyMegabytes { get; set; } = 256;

    [Range(1, int.MaxValue)]
    public int MaxQueuedJobs { get; set; } = 5_000_000;

    /// <summary>For each key, on each scheduler.</summary>
    [Range(1, 1_000_000)]
    public int RequestsPerSecond { get; set; } = 1_000;

    /// <summary>How long jobs are kept after their batch has ended; zero keeps them for ever.</summary>
    [Range(0.0, 36_500)]
    public double RetentionDays { get; set; }

    /// <summary>The path under which a reverse proxy offers this server, such as <c>/coppice</c>.</summary>
    [RegularExpression(@"(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*/?", ErrorMessage = "Coppice__PathBase must be a plain path, such as /coppice.")]
    public string PathBase { get; set; } = "";

    /// <summary><see cref="PathBase"/> as it goes before a path: empty, or with no slash at its end.</summary>
    public string Prefix => PathBase.TrimEnd('/');

    public long MaxBodyBytes => (long)MaxBodyMegabytes << 20;
}
