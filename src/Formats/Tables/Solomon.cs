using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>Solomon's and Homberger's benchmarks are tables of points that also state a problem, which Coppice does not take from them.</summary>
internal static class Solomon
{
    public static void WarnOfLimits(Table table, Plan plan)
    {
        var header = plan.Header;
        if (header.Find(null, ["readytime"]) is not [int ready] || header.Find(null, ["duedate", "duetime"]) is not [int due])
            return;
        table.Input.Warnings.Add($"The time windows in {Cell.Quote(header[ready])} and {Cell.Quote(header[due])} are not applied.");
        var titles = table.Preview.Take(plan.Start).ToList();
        int fleet = titles.FindIndex(row => row.Filled == 2 && ColumnNames.Key(row.Text(1)) == "capacity");
        if (fleet >= 0 && Cell.TryWhole(table.Preview[fleet + 1][1], out long capacity))
            table.Input.Warnings.Add(
                $"The file's vehicle NUMBER and CAPACITY are not applied unless options give them, as in --capacity {capacity}.");
    }
}
