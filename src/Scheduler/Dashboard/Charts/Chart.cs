using System.Globalization;
using Coppice.Scheduler.Dashboard.Wording;

namespace Coppice.Scheduler.Dashboard.Charts;

/// <param name="Tip">What it says under the pointer, a line for each fact.</param>
internal sealed record Mark(double X, double Y, string Tip)
{
    /// <summary>Where a bar begins.</summary>
    public double Base { get; init; }

    public string? Link { get; init; }
}

internal enum Stroke
{
    Line,

    /// <summary>Each value holds until the next.</summary>
    Steps,

    /// <summary>Each value holds back to the one before.</summary>
    StepsBack,
    Dots,

    /// <summary>One unit of x wide.</summary>
    Bars,
}

/// <param name="Tone">The CSS class that colours it.</param>
internal sealed record Series(string Name, string Tone, Stroke Stroke, IReadOnlyList<Mark> Marks);

/// <summary>A chart, drawn as SVG in shares of its own size, so that it fits any width with no script.</summary>
/// <param name="Summary">What it shows, for those who cannot see it.</param>
internal sealed record Chart(string Summary, Axis X, Axis Y, IReadOnlyList<Series> Series)
{
    /// <summary>The tone of a lower bound's series, which is dashed.</summary>
    public const string Floor = "floor";

    private const int Tones = 6;

    public static string Tone(int index) => $"tone-{index % Tones}";

    public string Left(double x) => Show.Percent(X.Share(x));

    public string Top(double y) => Show.Percent(1 - Y.Share(y));

    /// <summary>A line's dots are larger than those of the lines drawn over it, so that one hides no other where they agree.</summary>
    public double Radius(Series series) => series.Tone == Floor
        ? 4 + Series.Where(other => other.Tone != Floor).Select(Radius).DefaultIfEmpty().Max()
        : 3.5 + 1.25 * Series.SkipWhile(other => other != series).Skip(1).Count(other => other.Stroke == series.Stroke && other.Tone != Floor);

    /// <summary>The series' line, in a square of side 100.</summary>
    public string Path(Series series) => string.Concat(series.Marks.Select((mark, index) =>
    {
        var (x, y) = (100 * X.Share(mark.X), 100 - 100 * Y.Share(mark.Y));
        return series.Stroke switch
        {
            Stroke.Steps when index > 0 => string.Create(CultureInfo.InvariantCulture, $"H{x:0.##}V{y:0.##}"),
            Stroke.StepsBack when index > 0 => string.Create(CultureInfo.InvariantCulture, $"V{y:0.##}H{x:0.##}"),
            _ => string.Create(CultureInfo.InvariantCulture, $"{(index == 0 ? 'M' : 'L')}{x:0.##} {y:0.##}"),
        };
    }));

    /// <summary>No more than this many of the items, evenly spread, with the first and the last.</summary>
    public static IReadOnlyList<T> Thin<T>(IReadOnlyList<T> items, int most) => items.Count <= most
        ? items
        : [.. Enumerable.Range(0, most).Select(place => items[(int)((long)place * (items.Count - 1) / (most - 1))])];
}
