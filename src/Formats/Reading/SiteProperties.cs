using System.Text;
using Coppice.Formats.Geography;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Reading;

/// <summary>Gathers properties that each site may or may not have into columns, with blanks for those it lacks.</summary>
internal sealed class SiteProperties(Input input)
{
    private const int MostColumns = 200;

    private readonly OrderedDictionary<string, TextColumn.Builder> columns = [];
    private bool overflowed;

    /// <summary>The number of sites that have been ended.</summary>
    public int Count { get; private set; }

    /// <summary>The units that the format defines for some properties.</summary>
    public Dictionary<string, Unit> Units { get; } = [];

    /// <summary>The size of the properties of the site that was ended last, with their places in the columns.</summary>
    public long LastSiteBytes => columns.Values.Sum(column => column[Count - 1].Length + (long)sizeof(int));

    /// <summary>The coordinates in columns with the usual names, if every site has them.</summary>
    /// <param name="degrees">Whether x and y are known to be longitude and latitude.</param>
    public static Layout? LayoutOf(IReadOnlyList<SiteColumn> columns, bool degrees = false)
    {
        var (x, y) = (Numbers(ColumnNames.Longitude), Numbers(ColumnNames.Latitude));
        bool named = x is not null && y is not null;
        if (!named)
            (x, y) = (Numbers(ColumnNames.X), Numbers(ColumnNames.Y));
        return x is null || y is null ? null : new Layout(x, y, (named || degrees) && x.Zip(y, Globe.Holds).All(holds => holds));

        double[]? Numbers(string[] names)
        {
            if (columns.FirstOrDefault(column => names.Contains(ColumnNames.Key(column.Name)))?.Values is not { } texts)
                return null;
            double[] values = new double[texts.Count];
            for (int site = 0; site < values.Length; site++)
            {
                if (!Cell.TryNumber(texts.Utf8(site), out values[site]) || !Cell.IsCoordinate(values[site]))
                    return null;
            }
            return values;
        }
    }

    /// <summary>Gives the current site a property. The first value of a name counts.</summary>
    public void Set(string name, ReadOnlySpan<byte> value)
    {
        if (!columns.TryGetValue(name, out var column))
        {
            if (columns.Count == MostColumns)
            {
                if (!overflowed)
                    input.Warnings.Add($"Only the sites' first {MostColumns} properties are kept.");
                overflowed = true;
                return;
            }
            columns[name] = column = new TextColumn.Builder();
            while (column.Count < Count)
                column.Add(""u8);
        }
        if (column.Count == Count)
            column.Add(value);
    }

    public void Set(string name, string value) => Set(name, Encoding.UTF8.GetBytes(value));

    public void EndSite(int line)
    {
        if (++Count > InstanceLimits.Sites)
            throw input.TooMany(line, InstanceLimits.Sites, "site");
        input.CheckCells(line, (long)Count * columns.Count);
        foreach (var (_, column) in columns)
        {
            if (column.Count < Count)
                column.Add(""u8);
        }
    }

    public SiteColumn[] Build() => [.. columns.Select(column =>
        new SiteColumn(column.Key, column.Value.Build(), Unit: Units.GetValueOrDefault(column.Key, ColumnNames.UnitOf(column.Key))))];
}
