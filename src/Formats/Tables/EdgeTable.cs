using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Reads a table with a row for each edge. Its numeric columns are the weights.</summary>
internal static class EdgeTable
{
    public static NetworkInstance Read(Table table, Plan plan)
    {
        var (input, header) = (table.Input, plan.Header);
        input.Note("Format", "edge list");
        input.Note("From", header[plan.First]);
        input.Note("To", header[plan.Second]);
        input.Use(o => o with { FromColumn = null, ToColumn = null });

        int[] columns = Candidates(table, plan);
        var fields = Array.ConvertAll(columns, column => new EdgeField(
            input, header.Filled == 0 && columns.Length == 1 ? "distance" : header[column], required: input.Options.WeightColumns is not null));
        var numbers = Array.ConvertAll(columns, _ => new NumberColumn(input));
        var sites = new SiteIds(input);
        var arcs = new ArcList(input);
        while (table.Read(header) is { } row)
        {
            if (row[plan.First].IsEmpty || row[plan.Second].IsEmpty)
                throw input.Error(
                    row.Line, $"The edge's {Cell.Quote(header[row[plan.First].IsEmpty ? plan.First : plan.Second])} is blank.");
            arcs.Add(sites.NumberOf(row[plan.First], row.Line), sites.NumberOf(row[plan.Second], row.Line), row.Line);
            for (int index = 0; index < columns.Length; index++)
            {
                var cell = row[columns[index]];
                double value = 0;
                bool isNumber = fields[index].IsWeight
                    ? numbers[index].TryAdd(cell, row.Line, out value)
                    : NumberColumn.IsNumber(cell);
                fields[index].See(cell, isNumber, value, row.Line);
            }
            if (arcs.Count == Table.PreviewRows && fields.Count(field => field.IsWeight) > InstanceLimits.Weights)
                throw Assemble.TooManyWeights(input);
        }

        var weights = EdgeField.Weights(input, fields, strict: true);
        var values = Array.ConvertAll(weights, weight => numbers[Array.IndexOf(fields, weight)]);
        NumberColumn.Settle(table, values);
        return Assemble.Network(
            input, sites.Build(), [.. weights.Select(weight => ColumnNames.Weight(weight.Name))],
            arcs.With(values.Select(column => column.Values)), arcs.ListsDirections());
    }

    private static int[] Candidates(Table table, Plan plan)
    {
        var (input, header) = (table.Input, plan.Header);
        if (input.Use(o => o with { WeightColumns = null }).WeightColumns is { } wanted)
            return [.. wanted.Select(name => header.Single(input, header.Find(name, []), name, "weight-columns"))];
        int[] others = [.. Enumerable.Range(0, header.Count).Except([plan.First, plan.Second])];
        int[] labels =
            [.. others.Where(column => header.Filled > 0 && (!header.IsNamed(column) || ColumnNames.IsLabel(header[column])))];
        if (labels.Any(header.IsNamed))
            input.Note("Labels", string.Join(", ", labels.Where(header.IsNamed).Select(column => header[column])));
        return [.. others.Except(labels)];
    }
}
