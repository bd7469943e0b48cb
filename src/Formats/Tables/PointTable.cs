using Coppice.Formats.Geography;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Reads a table with a row for each site, and a column for each of its two coordinates.</summary>
internal sealed class PointTable
{
    private readonly bool degrees;
    private readonly CoordinateColumn xs, ys;
    private readonly SiteRows sites;
    private double sumOfX, sumOfY;

    private PointTable(Table table, Plan plan, bool degrees)
    {
        this.degrees = degrees;
        xs = new CoordinateColumn(table, plan, isFirst: true, degrees);
        ys = new CoordinateColumn(table, plan, isFirst: false, degrees);
        sites = new SiteRows(table.Input, plan.Header);
    }

    public static PointInstance Read(Table table, Plan plan)
    {
        var (input, header) = (table.Input, plan.Header);
        bool namesDegrees = plan.Pair == Pair.LongitudeLatitude;
        input.Use(o => namesDegrees ? o with { LongitudeColumn = null, LatitudeColumn = null } : o with { XColumn = null, YColumn = null });
        var system = Places.SystemOf(input, namesDegrees || IsFromOsmnx(table, plan) ? CoordinateSystem.Degrees : null);
        bool degrees = system is { IsGeographic: true };
        input.Note("Format", degrees ? "table of latitudes and longitudes" : "table of points in the plane");
        input.Note(degrees ? "Latitude" : "x", header[degrees ? plan.Second : plan.First]);
        input.Note(degrees ? "Longitude" : "y", header[degrees ? plan.First : plan.Second]);
        if (degrees && IsFollowedByMinutes(header, plan.First) && IsFollowedByMinutes(header, plan.Second))
            throw input.Error("Degrees and minutes stand in separate columns; join each angle in one cell, as in 55 10 12 N.");
        Solomon.WarnOfLimits(table, plan);

        var points = new PointTable(table, plan, degrees);
        while (table.Read(header) is { } row)
        {
            if (points.Add(row) is { } fault)
                table.Reject(row, fault);
        }
        bool decimalComma = NumberColumn.Settle(table, points.xs.Numbers, points.ys.Numbers);
        var (ids, columns) = points.sites.Build(decimalComma, plan.First, plan.Second);
        return Assemble.Points(input, ids, points.xs.Numbers.Values.ToArray(), points.ys.Numbers.Values.ToArray(), system, columns, UnitOf(plan));
    }

    /// <summary>The unit that both headers give, as in <c>Easting (m)</c>.</summary>
    private static Unit UnitOf(Plan plan) =>
        ColumnNames.UnitOf(plan.Header[plan.First]) is (Unit.Metres or Unit.Kilometres or Unit.Miles) and var unit
            && unit == ColumnNames.UnitOf(plan.Header[plan.Second])
            ? unit
            : Unit.None;

    /// <summary>OSMnx calls longitude and latitude x and y, unless the graph has been projected.</summary>
    private static bool IsFromOsmnx(Table table, Plan plan) =>
        plan.Header.Find(null, ["osmid"]) is [_] && table.Preview[plan.Start] is var row
        && Cell.TryNumber(row[plan.First], out double x) && Cell.TryNumber(row[plan.Second], out double y) && Globe.Holds(x, y);

    private static bool IsFollowedByMinutes(Header header, int column) =>
        column + 1 < header.Count && ColumnNames.UnitOf(header[column + 1]) == Unit.Minutes;

    private static bool IsNear(double value, double other) => Math.Abs(value - other) <= 1e-6 * Math.Abs(other);

    /// <returns>Why the row is no site, or null if it has been added.</returns>
    private string? Add(Row row)
    {
        if (xs.Read(row, out var x) is { } badX)
            return badX;
        if (ys.Read(row, out var y) is { } badY)
            return badY;
        if (degrees && !Globe.Holds(x.Value, y.Value))
            return Globe.Fault(x.Value, y.Value, "Swap the headers, or give --lat-column and --lon-column.");
        if (IsSumOrMean(x.Value, y.Value) && row.HasTotalLabel())
            return Table.IsTotal;
        if (sites.Add(row) is { } fault)
            return fault;
        xs.Keep(row, x);
        ys.Keep(row, y);
        sumOfX += x.Value;
        sumOfY += y.Value;
        return null;
    }

    /// <summary>A label alone proves nothing: a filling station may be called Total.</summary>
    private bool IsSumOrMean(double x, double y) =>
        sites.Count > 1 && ((IsNear(x, sumOfX) && IsNear(y, sumOfY)) || (IsNear(x, sumOfX / sites.Count) && IsNear(y, sumOfY / sites.Count)));
}
