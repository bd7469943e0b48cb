using Coppice.Formats.Networks;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>
/// pgRouting's table of edges. With <c>reverse_cost</c> a row is two arcs, and a negative cost means that there is none in that direction.
/// </summary>
internal sealed class PgRouting
{
    private const string Reverse = "reverse_";

    private static readonly string[] Corners = ["x1", "y1", "x2", "y2"];

    private readonly string[] names;
    private readonly int cost;

    private PgRouting(string[] names, Plan plan)
    {
        this.names = names;
        cost = Array.IndexOf(names, "cost");
        if (!names.Contains($"{Reverse}cost"))
            return;
        Backwards = [.. names.Select((name, column) =>
            column == plan.First ? plan.Second
            : column == plan.Second ? plan.First
            : Array.IndexOf(names, Opposite(name)) is >= 0 and int other ? other
            : column)];
    }

    /// <summary>By column: the one that stands for it in the reverse arc. Null where each row is one arc.</summary>
    public int[]? Backwards { get; }

    /// <summary>Null for any other table.</summary>
    public static PgRouting? Of(Plan plan)
    {
        string[] names = [.. Enumerable.Range(0, plan.Header.Count).Select(column => plan.Header[column].ToLowerInvariant())];
        bool hasEnds = names[plan.First] == "source" && names[plan.Second] == "target";
        return names.Contains("cost") && (hasEnds || names.Contains($"{Reverse}cost")) ? new PgRouting(names, plan) : null;
    }

    /// <summary>Where the columns x1, y1, x2 and y2 put the nodes.</summary>
    public static Layout? LayoutOf(Arcs arcs, int nodeCount)
    {
        var corners = Corners.SelectMany(name => arcs.Columns.Where(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase))).ToList();
        return corners.Count != Corners.Length ? null : EdgeShapes.LayoutOf(arcs, nodeCount, (arc, isStart) =>
            Number(isStart ? 0 : 2, arc) is { } x && Number(isStart ? 1 : 3, arc) is { } y ? (x, y) : null);

        double? Number(int corner, int arc) =>
            Cell.TryNumber(corners[corner].Values.Utf8(arc), out double value) && Cell.IsCoordinate(value) ? value : null;
    }

    /// <summary>
    /// Not a reverse column, a coordinate or a code such as osm2pgrouting's <c>one_way</c>; nor its <c>length</c>, which is in degrees.
    /// </summary>
    public bool MayBeWeight(int column) => Backwards is null || (names[column] is var name
        && !name.StartsWith(Reverse, StringComparison.Ordinal) && !(name == "length" && names.Contains("length_m"))
        && (ColumnNames.IsUsualWeight(name) || names.Contains(Reverse + name) || ColumnNames.UnitOf(name) != Solvers.Unit.None));

    /// <summary>With one direction only, any other negative number than -1 is more likely a mistake.</summary>
    public bool HasNoArc(Row row, bool isReversed) => Spelling.Read(row[isReversed ? Backwards![cost] : cost]) is { IsNumber: true } number
        && (Backwards is null ? number.Value == -1 : number.Value < 0);

    private static string Opposite(string name) => Array.IndexOf(Corners, name) is >= 0 and int corner ? Corners[corner ^ 2] : Reverse + name;
}
