using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Reads a table with a row for each edge. Its numeric columns are the weights.</summary>
internal sealed class EdgeTable
{
    private readonly Input input;
    private readonly Plan plan;
    private readonly int[] columns;
    private readonly EdgeField[] fields;
    private readonly NumberColumn[] numbers;
    private readonly SiteIds sites;
    private readonly ArcList arcs;
    private readonly EdgeIds edgeIds;
    private readonly int idColumn, shapeColumn;
    private readonly Tally absent = new();
    private readonly EdgeShapes shapes;
    private readonly PgRouting? pgRouting;

    /// <summary>The good rows above the one that is being read.</summary>
    private int rowCount;

    /// <summary>Judged by the first rows, as indexes into <see cref="columns"/>: those that are surely weights, and the main one or -1.</summary>
    private readonly int[] meant;
    private readonly int main;

    /// <summary>The cells of each named column that may turn out to be no weight.</summary>
    private readonly (int Column, TextColumn.Builder Cells)[] texts;

    private EdgeTable(Table table, Plan plan)
    {
        input = table.Input;
        this.plan = plan;
        pgRouting = PgRouting.Of(plan);
        shapes = new EdgeShapes(input);
        shapeColumn = Enumerable.Range(0, plan.Header.Count).FirstOrDefault(column => EdgeShapes.IsColumn(plan.Header[column]), -1);
        columns = Candidates();
        fields = Array.ConvertAll(columns, column => new EdgeField(
            input, plan.Header.Filled == 0 && columns.Length == 1 ? "distance" : plan.Header[column], input.Options.WeightColumns is not null));
        numbers = Array.ConvertAll(columns, _ => new NumberColumn(input));
        sites = new SiteIds(input);
        arcs = new ArcList(input);
        edgeIds = new EdgeIds(input);
        idColumn = plan.Header.Find(null, ColumnNames.Id).Except([plan.First, plan.Second]).FirstOrDefault(-1);

        var rows = table.Preview.Skip(plan.Start).ToList();
        int[] numeric = [.. Enumerable.Range(0, columns.Length).Where(index =>
            input.Options.WeightColumns is not null || 2 * rows.Count(row => IsNumberOrAbsent(row[columns[index]])) >= rows.Count
            || (ColumnNames.IsUsualWeight(fields[index].Name) && rows.Exists(row => IsNumberOrAbsent(row[columns[index]]))))];
        main = numeric.Length == 0 ? -1 : numeric[MainWeight.Among([.. numeric.Select(index => fields[index].Name)])];
        meant = Array.FindAll(numeric, index =>
            index == main || input.Options.WeightColumns is not null || ColumnNames.IsUsualWeight(fields[index].Name));
        texts = [.. Enumerable.Range(0, plan.Header.Count)
            .Except([plan.First, plan.Second, idColumn, shapeColumn, .. meant.Select(index => columns[index])])
            .Where(plan.Header.IsNamed).Select(column => (column, new TextColumn.Builder()))];
    }

    public static NetworkInstance Read(Table table, Plan plan)
    {
        var (input, header) = (table.Input, plan.Header);
        input.Note("Format", "edge list");
        input.Note("From", header[plan.First]);
        input.Note("To", header[plan.Second]);
        input.Use(o => o with { FromColumn = null, ToColumn = null });
        input.BadRows.OfferToSkip();

        var edges = new EdgeTable(table, plan);
        while (table.Read(header) is { } row)
        {
            if (edges.Add(row) is { } fault)
                table.Reject(row, fault);
            else
                edges.rowCount++;
        }
        return edges.Build(table);
    }

    private static bool IsNumberOrAbsent(ReadOnlySpan<byte> cell) => NumberColumn.IsNumber(cell) || Cell.MeansNoEdge(cell);

    private int[] Candidates()
    {
        var header = plan.Header;
        if (input.Use(o => o with { WeightColumns = null }).WeightColumns is { } wanted)
            return [.. wanted.Select(name => header.Single(input, header.Find(name, []), name, "weight-columns"))];
        int[] others = [.. Enumerable.Range(0, header.Count).Except([plan.First, plan.Second])];
        int[] labels =
            [.. others.Where(column => header.Filled > 0 && (!header.IsNamed(column) || ColumnNames.IsLabel(header[column])))];
        if (labels.Any(header.IsNamed))
            input.Note("Labels", string.Join(", ", labels.Where(header.IsNamed).Select(column => header[column])));
        return [.. others.Except(labels).Where(column => pgRouting?.MayBeWeight(column) != false)];
    }

    /// <returns>Why the row is no edge, or null if it has been taken.</returns>
    private string? Add(Row row)
    {
        if (row[plan.First].IsEmpty || row[plan.Second].IsEmpty)
            return $"The edge's {Cell.Quote(plan.Header[row[plan.First].IsEmpty ? plan.First : plan.Second])} is blank.";
        return AddArc(row, isReversed: false) ?? (pgRouting?.Backwards is null ? null : AddArc(row, isReversed: true));
    }

    private string? AddArc(Row row, bool isReversed)
    {
        ReadOnlySpan<byte> At(int column) => column < 0 ? [] : row[isReversed ? pgRouting!.Backwards![column] : column];

        bool isClosed = pgRouting?.HasNoArc(row, isReversed) == true || (isReversed && main >= 0 && At(columns[main]).IsEmpty);
        bool isAbsent = isClosed || (main >= 0 && Cell.MeansNoEdge(At(columns[main])));
        // Without the option a fault is judged at the end, when it is known whether its column is mostly numbers.
        foreach (int index in input.BadRows.AreSkipped && !isAbsent ? meant : [])
        {
            var cell = At(columns[index]);
            if (Spelling.Read(cell) is var number && !(number.IsNumber && Cell.IsWeight(number.Value)))
                return $"{fields[index].Cause(cell, number.IsNumber, number.Value)}.";
        }

        int from = sites.NumberOf(At(plan.First), row.Line), to = sites.NumberOf(At(plan.Second), row.Line);
        if (isAbsent)
        {
            if (!isClosed || pgRouting!.Backwards is null)
                absent.Add(row.Line);
            return null;
        }
        arcs.Add(from, to, row.Line);
        edgeIds.Add(At(idColumn), rowsLeftOut: rowCount + input.BadRows.Count + 1 - arcs.Count);
        if (shapeColumn >= 0)
            shapes.Add(At(shapeColumn), isReversed);
        input.CheckCells(row.Line, (long)arcs.Count * Math.Max(columns.Length, texts.Length) / InstanceLimits.Weights);
        foreach (var (column, cells) in texts)
            cells.Add(At(column));
        for (int index = 0; index < columns.Length; index++)
        {
            var cell = At(columns[index]);
            double value = 0;
            bool isNumber = fields[index].IsWeight ? numbers[index].TryAdd(cell, row.Line, out value) : NumberColumn.IsNumber(cell);
            fields[index].See(cell, isNumber, value, row.Line);
        }
        if (arcs.Count == Table.PreviewRows && fields.Count(field => field.IsWeight) > InstanceLimits.Weights)
            throw Assemble.TooManyWeights(input);
        return null;
    }

    private NetworkInstance Build(Table table)
    {
        input.BadRows.Report(rowCount);
        if (absent.Count > 0)
            input.Warnings.Add(
                $"No edge in {Words.Count(absent.Count, "row")} whose {Cell.Quote(fields[main].Name)} is "
                + $"{(pgRouting is null ? "" : "-1, ")}infinite or NaN, first on {input.Place(absent.FirstLine)}.");
        var weights = MainWeight.PutFirst(input, EdgeField.Weights(input, fields, strict: true));
        var values = Array.ConvertAll(weights, weight => numbers[Array.IndexOf(fields, weight)]);
        bool decimalComma = NumberColumn.Settle(table, values);
        int[] weightColumns = Array.ConvertAll(weights, weight => columns[Array.IndexOf(fields, weight)]);

        // osm2pgrouting has a column osm_id, and its lengths are not OSMnx's.
        bool isOsmnx = pgRouting is null && Enumerable.Range(0, plan.Header.Count).Any(column => plan.Header[column] == Osmnx.WayId);
        var listed = arcs.With(values.Select(column => column.Values)) with
        {
            AreFromOpenStreetMap = plan.Header.Find(null, [Osmnx.WayId]).Length > 0,
            Columns = [.. texts.Where(text => !weightColumns.Contains(text.Column))
                .Select(text => ColumnNames.Column(plan.Header[text.Column], text.Cells.Build(), decimalComma))],
        };
        var ids = Lookalikes.Merge(input, sites.Build(), listed);
        Lookalikes.WarnOfSlips(input, ids);
        listed = edgeIds.Label(listed);
        var layout = shapes.LayoutOf(listed, ids.Count) ?? PgRouting.LayoutOf(listed, ids.Count);
        return shapes.Attach(Assemble.Network(
            input, ids, [.. weights.Select(weight => WeightOf(weight.Name))], listed,
            directed: pgRouting?.Backwards is not null || listed.ListsDirections(), layout));

        WeightColumn WeightOf(string name) =>
            isOsmnx && name == "length" ? Osmnx.Weight(name, isOsmnx) with { HasHourlySpeed = true } : Osmnx.Weight(name, isOsmnx);
    }
}
