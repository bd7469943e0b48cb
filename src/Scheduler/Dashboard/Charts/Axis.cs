using System.Globalization;
using Coppice.Scheduler.Dashboard.Wording;

namespace Coppice.Scheduler.Dashboard.Charts;

internal readonly record struct Tick(double Value, string Label);

/// <summary>The range that a chart shows in one direction, and the values that it labels.</summary>
internal sealed record Axis(double Low, double High, IReadOnlyList<Tick> Ticks)
{
    private static readonly double[] ClockSteps = [15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400];

    public string? Title { get; init; }

    /// <summary>False for an axis of names.</summary>
    public bool HasScale { get; private init; } = true;

    /// <summary>Round numbers that take in all the values.</summary>
    /// <param name="whole">Whether the values are counts, so that no tick may fall between two.</param>
    public static Axis Around(IEnumerable<double> values, bool whole, int steps = 4)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        var (low, high) = (known.Min(), known.Max());
        if (high - low <= 1e-4 * high)
        {
            double margin = whole || high == 0 ? Math.Max(1, high / 100) : high / 100;
            (low, high) = (Math.Max(0, low - margin), high + margin);
        }
        double step = Math.Max(whole ? 1 : 0, Round((high - low) / steps));
        (low, high) = (Math.Floor(low / step) * step, Math.Ceiling(high / step) * step);
        return Stepped(low, high, step, value => Label(value, step));
    }

    /// <summary>Seconds from zero.</summary>
    public static Axis Elapsed(double seconds)
    {
        double high = Math.Max(seconds, 0.005), least = high / 6;
        double step = least <= 10 || least > ClockSteps[^1] ? Round(least) : ClockSteps.First(step => step >= least);
        return Stepped(0, high, step, value => value == 0 ? "0" : Show.Duration(value));
    }

    /// <summary>One place for each name, at 0, 1, 2 and so on. Of many, only some are labelled.</summary>
    public static Axis Of(IReadOnlyList<string> names) => new(-0.5, names.Count - 0.5,
        [.. names.Select((name, place) => new Tick(place, name)).Chunk((names.Count + 7) / 8).Select(run => run[0])])
    {
        HasScale = false,
    };

    /// <summary>How far along the axis a value lies, from 0 to 1.</summary>
    public double Share(double value) => Math.Clamp((value - Low) / (High - Low), 0, 1);

    private static Axis Stepped(double low, double high, double step, Func<double, string> label) => new(low, high,
    [
        .. Enumerable.Range(0, (int)((high - low) / step + 1.001)).Select(place => low + place * step)
            .Select(value => new Tick(value, label(value))),
    ]);

    /// <summary>The next of 1, 2, 5, 10, 20 and so on.</summary>
    private static double Round(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        return power * (least / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
    }

    private static string Label(double value, double step) => value == 0 ? "0" : step switch
    {
        >= 1e9 or < 1e-6 => value.ToString("0.######e0", CultureInfo.InvariantCulture),
        >= 5e5 => (value / 1e6).ToString("#,0.#'M'", CultureInfo.InvariantCulture),
        >= 5e3 => (value / 1e3).ToString("#,0'k'", CultureInfo.InvariantCulture),
        _ => value.ToString("#,0.######", CultureInfo.InvariantCulture),
    };
}
