using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>Reads a table of ids and values with no coordinates, for <c>--nodes</c>. As an instance it is sites with no edges.</summary>
internal static class ColumnsTable
{
    public static NetworkInstance Read(Table table)
    {
        var input = table.Input;
        int widest = table.Preview.Max(row => row.Filled);
        int top = table.Preview.TakeWhile(row => row.Filled < Math.Min(2, widest)).Count();
        if (top + 1 == table.Preview.Count)
            throw input.Error(table.Preview[top].Line, "The table has a header but no rows.");
        var header = new Header(table.Preview[top]);
        input.Note("Format", "table of sites with no coordinates");
        var sites = new SiteRows(input, header);
        table.Skip(top + 1);
        bool decimalComma = false;
        while (table.Read(header) is { } row)
        {
            if (sites.Add(row) is { } fault)
                table.Reject(row, fault);
            for (int column = 0; column < row.Filled && !decimalComma; column++)
                decimalComma = Spelling.Read(row[column]) is { Mark: ',' } number && (!number.MayBeThousands || table.Delimiter == ';');
        }
        var (ids, columns) = sites.Build(decimalComma);
        input.BadRows.Report(ids.Count);
        return Assemble.Network(input, ids, [new WeightColumn("distance")], new Arcs([], [], [[]]), directed: false, columns: columns);
    }
}
