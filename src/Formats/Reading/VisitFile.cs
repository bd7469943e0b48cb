using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>Lends the columns of the table that <c>--visit</c> names to the nodes that it lists.</summary>
internal static class VisitFile
{
    /// <summary>Any other node keeps its cell where the input has a column of the same name, and otherwise gets a blank.</summary>
    public static Instance Lend(Input input, Instance instance)
    {
        if (input.Use(o => o with { Visit = null }).Visit is not { } visit)
            return instance;
        var rows = new TextIndex(visit.NodeIds);
        int[] rowOf = [.. Enumerable.Range(0, instance.SiteCount).Select(site => rows.Find(instance.NodeIds.Utf8(site)))];
        return instance.WithColumns([.. visit.SiteColumns.Where(column => !column.Values.Packed.SequenceEqual(visit.NodeIds.Packed)).Select(column =>
        {
            var own = instance.SiteColumns.FirstOrDefault(other => other.Name == column.Name)?.Values;
            return column with { Values = TextColumn.Of(rowOf.Select((row, site) => row >= 0 ? column.Values[row] : own?[site] ?? "")) };
        })]);
    }
}
