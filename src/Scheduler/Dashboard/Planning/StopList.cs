using System.Globalization;
using Coppice.Formats.Writing;
using Coppice.Scheduler.Dashboard.Wording;
using Coppice.Solvers;
using Coppice.Solvers.Problems;

namespace Coppice.Scheduler.Dashboard.Planning;

/// <summary>A part's table as a page shows it.</summary>
/// <param name="Totalled">The weights of a row's totals.</param>
internal sealed record StopList(PartSheet Sheet, Unit LegUnit, Weight[] Totalled)
{
    private const int MostRows = 1000;

    /// <summary>The site whose row is marked.</summary>
    public int? Picked { get; init; }

    /// <summary>Gives the address that picks a site, by its id; null on a sheet for printing.</summary>
    public Func<string, string>? LinkTo { get; init; }

    /// <summary>A long part shows the rows round the picked site.</summary>
    public IEnumerable<SheetRow> Rows => Sheet.Rows().Skip(First).Take(MostRows + 1);

    /// <summary>Whether some rows are left out.</summary>
    public bool IsCut => Sheet.Part.Sites.Length > MostRows;

    /// <summary>The user's own columns, each with its position among a row's cells. Placing stops on roads adds one that is not.</summary>
    public (int Index, string Name)[] Columns =>
        [.. Sheet.Columns.Index().Where(column => column.Item is not ("snap_distance" or "snap_distance_m"))];

    /// <summary>The headings over <see cref="Figures"/>.</summary>
    public IEnumerable<string> Headings => Sheet.Totals
        .Zip(Totalled, (heading, weight) => IsTime(weight.Unit) ? $"Total {weight.Name}, h:mm" : $"Total {heading}")
        .Prepend(IsTime(LegUnit) ? "Leg" : $"Leg, {Sheet.LegUnit}".TrimEnd(' ', ','));

    private int First => IsCut && Picked is { } site ? Math.Max(0, Sheet.Part.Sites.IndexOf(site) - MostRows / 2) : 0;

    public static bool IsTime(Unit unit) => unit is Unit.Hours or Unit.Minutes or Unit.Seconds;

    /// <summary>A row's leg, and then its totals.</summary>
    public IEnumerable<string> Figures(SheetRow row) => row.Totals.Zip(Totalled, (total, weight) => Figure(total, weight.Unit))
        .Prepend(IsTime(LegUnit) ? Show.Duration(Math.Round(Seconds(row.Leg, LegUnit))) : Figure(row.Leg, LegUnit));

    private static double Seconds(double time, Unit unit) => new Quantity(time, unit).In(Unit.Seconds)!.Value;

    private static string Figure(double value, Unit unit)
    {
        if (!double.IsFinite(value) || !IsTime(unit))
            return unit is Unit.Kilometres or Unit.Miles ? value.ToString("N2", CultureInfo.InvariantCulture) : Show.Number(value);
        var (hours, minutes) = Math.DivRem((long)Math.Round(Seconds(value, unit) / 60), 60);
        return string.Create(CultureInfo.InvariantCulture, $"{hours}:{minutes:00}");
    }
}
