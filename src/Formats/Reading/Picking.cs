using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>Takes some rows of a column, in a given order.</summary>
internal static class Picking
{
    public static TextColumn Pick(this TextColumn texts, int[] rows)
    {
        var picked = new TextColumn.Builder();
        foreach (int row in rows)
            picked.Add(texts.Utf8(row));
        return picked.Build();
    }

    public static T[] Pick<T>(this T[] values, int[] rows) => Array.ConvertAll(rows, row => values[row]);

    public static SiteColumn[] PickRows(this IEnumerable<SiteColumn> columns, int[] rows) =>
        [.. columns.Select(column => column with { Values = column.Values.Pick(rows) })];
}
