using System.Text;
using Coppice.Formats.Geography;
using Coppice.Formats.Reading;

namespace Coppice.Formats.Tables;

/// <summary>One coordinate of a table of points. In degrees it may be written with minutes, seconds and a hemisphere.</summary>
internal sealed class CoordinateColumn
{
    private readonly int column;
    private readonly bool degrees;
    private readonly string name;

    /// <summary>The positive hemisphere's letter, then the negative one's.</summary>
    private readonly string letters;

    /// <summary>The next column, if it holds the hemisphere of plain numbers, as in a GPS log; else -1.</summary>
    private readonly int letterColumn = -1;

    /// <summary>Whether the header says that plain numbers are degrees south or west.</summary>
    private readonly bool negated;

    public CoordinateColumn(Table table, Plan plan, bool isFirst, bool degrees)
    {
        this.degrees = degrees;
        column = isFirst ? plan.First : plan.Second;
        name = degrees ? isFirst ? "longitude" : "latitude" : isFirst ? "x coordinate" : "y coordinate";
        letters = isFirst ? "EW" : "NS";
        Numbers = new NumberColumn(table.Input, degrees);
        if (!degrees)
            return;
        var rows = table.Preview.Skip(plan.Start).Where(row => !row[column].IsEmpty).ToList();
        if (rows.Count > 0 && rows.TrueForAll(row => Letter(row[column + 1]) >= 0) && NamesHemisphere(plan.Header, column + 1))
            letterColumn = column + 1;
        string[] words = ColumnNames.WordsOf(plan.Header[column]);
        negated = letterColumn < 0 && words is [_, .., var last] && (isFirst ? last is "w" or "west" : last is "s" or "south")
            && !words.Any(word => word is "e" or "east" or "n" or "north" or "m" or "min")
            && rows.TrueForAll(row => Spelling.Read(row[column]) is not { Value: < 0 });
        if (negated)
            table.Input.Warnings.Add($"The numbers under {Cell.Quote(plan.Header[column])} are read as degrees {(isFirst ? "west" : "south")}.");
    }

    public NumberColumn Numbers { get; }

    /// <summary>Reads a row's cell, without keeping it.</summary>
    /// <returns>Why it is no coordinate, or null.</returns>
    public string? Read(Row row, out Spelling number)
    {
        var cell = row[column];
        number = Numbers.Read(cell);
        if (number.IsNumber && (negated || (letterColumn >= 0 && Letter(row[letterColumn]) == 1)))
            number = number with { Value = -Math.Abs(number.Value) };
        else if (!number.IsNumber && degrees && Angle.Parse(Encoding.UTF8.GetString(cell)) is { } angle)
        {
            if (angle.Hemisphere != '\0' && !letters.Contains(angle.Hemisphere, StringComparison.Ordinal))
                return $"The {name} is {Cell.Quote(cell)}: latitude and longitude look swapped.";
            bool isNegative = angle.Hemisphere == '\0' && (negated || (letterColumn >= 0 && Letter(row[letterColumn]) == 1));
            number = new Spelling(true, isNegative ? -Math.Abs(angle.Degrees) : angle.Degrees);
        }
        return number.IsNumber && Cell.IsCoordinate(number.Value) ? null : $"The {name} {Cell.Fault(cell, double.NaN)}.";
    }

    public void Keep(Row row, Spelling number) => Numbers.Add(number, row[column], row.Line);

    /// <summary>A column of N and S might also be the side of a street, or a bus's heading.</summary>
    private static bool NamesHemisphere(Header header, int column) =>
        column >= header.Count || !header.IsNamed(column) || ColumnNames.Key(header[column]) is "ns" or "ew" or "we" or "hem"
        || ColumnNames.WordsOf(header[column]).Any(word =>
            word is "hemisphere" or "hemi" or "ref" or "indicator" || ColumnNames.Latitude.Contains(word) || ColumnNames.Longitude.Contains(word));

    private int Letter(ReadOnlySpan<byte> cell) => cell is [var only] ? letters.IndexOf((char)only, StringComparison.OrdinalIgnoreCase) : -1;
}
