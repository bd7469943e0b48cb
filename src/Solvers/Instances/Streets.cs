using System.Globalization;
using Coppice.Solvers.Graphs;

namespace Coppice.Solvers.Instances;

/// <summary>
/// A network's edges as sites. A street is a row of the input, even a loop or one beside another; or two opposite rows with equal
/// weights, which are one two-way street that is known by the first.
/// </summary>
/// <remarks>
/// Streets are numbered after the junctions, and each is a node of <see cref="AsSites"/> that no edge touches. So whatever is kept by
/// node serves for streets too: ids, columns, roles, service and demands.
/// </remarks>
internal sealed class Streets
{
    /// <summary>In the place of a street where there is none.</summary>
    public const int None = -1;

    /// <summary>Exporters add up a road's length from either end, which changes its last digits.</summary>
    private const double Rounding = 1e-12;

    private readonly NetworkInstance network;
    private readonly Arcs arcs;
    private readonly Incidence incidence;

    /// <summary>By position among the streets: its first row, and its opposite row or <see cref="None"/>.</summary>
    private readonly int[] firstRows, oppositeRows;
    private readonly int[] streetOfRow;
    private readonly TextColumn rowIds;
    private readonly TextIndex rowsById;

    private Streets(NetworkInstance network)
    {
        this.network = network;
        arcs = network.Arcs;
        incidence = new Incidence(First, arcs.From, arcs.To);
        int[] opposites = PairRows();
        firstRows = [.. Enumerable.Range(0, arcs.Count).Where(row => opposites[row] == None || row < opposites[row])];
        oppositeRows = Array.ConvertAll(firstRows, row => opposites[row]);
        streetOfRow = new int[arcs.Count];
        foreach (int street in All)
            streetOfRow[Row(street)] = streetOfRow[Math.Max(Row(street), OppositeRow(street))] = street;

        rowIds = arcs.Ids ?? TextColumn.Numbered(arcs.Count);
        rowsById = new TextIndex(rowIds);
        for (int row = 0; rowsById.Repeat is not null && row < arcs.Count; row++)
        {
            if (streetOfRow[rowsById.Find(rowIds.Utf8(row))] == streetOfRow[row])
                continue;
            RepeatedId = rowIds[row];
            rowIds = TextColumn.Numbered(arcs.Count);
            rowsById = new TextIndex(rowIds);
        }
    }

    /// <summary>The first street's number, which is the number of junctions.</summary>
    public int First => network.NodeCount;

    public int Count => firstRows.Length;

    public IEnumerable<int> All => Enumerable.Range(First, Count);

    /// <summary>An id that two streets share, if one is; they are then all known by their rows' numbers.</summary>
    public string? RepeatedId { get; }

    /// <summary>The network with a node for each street, which has the street's id and cells and is drawn at its middle.</summary>
    public NetworkInstance AsSites => network.Derive(nameof(AsSites), () => WithStreetNodes(arcs with { Ids = rowIds }));

    private TextColumn NodeIds => field ??= Cells(network.NodeIds, rowIds);

    /// <summary>The weights come first, since a column of numbers such as a demand is read as one.</summary>
    private SiteColumn[] Columns => field ??=
    [
        .. network.WeightColumns.Select((weight, column) => new SiteColumn(weight.Name, Numbers(column), HasDecimalComma, weight.Unit)),
        .. arcs.Columns.Select(column => column with { Values = Cells(junctions: null, column.Values) }),
    ];

    private Layout? Layout => field ??= network.Layout is { } layout && All.Select(street => Middle(street, layout)).ToList() is var middles
        ? layout with { X = [.. layout.X, .. middles.Select(middle => middle.X)], Y = [.. layout.Y, .. middles.Select(middle => middle.Y)] }
        : null;

    private bool HasDecimalComma => arcs.Columns.Any(column => column.DecimalComma);

    public static Streets Of(NetworkInstance network) => network.Derive(typeof(Streets), () => new Streets(network));

    /// <summary>Its row among the network's <see cref="NetworkInstance.Arcs"/>.</summary>
    public int Row(int street) => firstRows[street - First];

    /// <summary>The row that lists it the other way, or <see cref="None"/>.</summary>
    public int OppositeRow(int street) => oppositeRows[street - First];

    public string Id(int street) => rowIds[Row(street)];

    /// <summary>The street with an id, which may be that of its opposite row; or <see cref="None"/>.</summary>
    public int Find(string id) => rowsById.Find(id) is >= 0 and int row ? streetOfRow[row] : None;

    /// <summary>Its junctions, as its first row lists them.</summary>
    public Edge Ends(int street) => new(arcs.From[Row(street)], arcs.To[Row(street)]);

    public double Length(int column, int street) => arcs.Weights[column][Row(street)];

    /// <summary>Whether it may be travelled against its <see cref="Ends"/>.</summary>
    public bool IsTwoWay(int street, bool directed) => !directed || arcs.AreTwoWay || OppositeRow(street) != None;

    /// <summary>Whether a street leads from the one junction of a step to the other.</summary>
    public bool Leads(int street, Edge step, bool directed) =>
        street != None && (Ends(street) == step || (Ends(street) == step.Reversed && IsTwoWay(street, directed)));

    /// <summary>The streets that meet at a junction, without its loops. One with two rows comes twice.</summary>
    public int[] At(int junction) => StreetsOf(incidence.At(junction));

    /// <summary>Some of the streets that share a junction with one: all, unless it ends at a hub.</summary>
    public int[] Touching(int street)
    {
        const int mostAtAnEnd = 16;
        ReadOnlySpan<long> first = incidence.At(Ends(street).From), second = incidence.At(Ends(street).To);
        return StreetsOf([.. first[..Math.Min(first.Length, mostAtAnEnd)], .. second[..Math.Min(second.Length, mostAtAnEnd)]]);
    }

    /// <summary>The streets between two different junctions, whichever way they lead. One with two rows comes twice.</summary>
    public int[] Between(int junction, int other) => StreetsOf(incidence.Between(junction, other));

    /// <summary>As <see cref="AsSites"/>, with an arc for each way in which a street may be travelled, at the street's own weights.</summary>
    public NetworkInstance Travelled(bool directed) => network.Derive((nameof(Travelled), directed), () =>
    {
        List<int> streets = [];
        List<Edge> steps = [];
        foreach (int street in All.Where(street => Ends(street).From != Ends(street).To))
        {
            streets.Add(street);
            steps.Add(Ends(street));
            if (!IsTwoWay(street, directed))
                continue;
            streets.Add(street);
            steps.Add(Ends(street).Reversed);
        }
        return WithStreetNodes(new Arcs(
            [.. steps.Select(step => step.From)],
            [.. steps.Select(step => step.To)],
            Array.ConvertAll(arcs.Weights, values => streets.Select(street => values[Row(street)]).ToArray())));
    });

    private int[] StreetsOf(ReadOnlySpan<long> entries)
    {
        int[] streets = new int[entries.Length];
        for (int index = 0; index < streets.Length; index++)
            streets[index] = streetOfRow[Incidence.Arc(entries[index])];
        return streets;
    }

    /// <summary>By row: the opposite one that makes a street with it. Where the input says that all rows go both ways, none does.</summary>
    private int[] PairRows()
    {
        int[] opposites = new int[arcs.Count];
        Array.Fill(opposites, None);
        List<int> along = [], against = [];
        for (int row = 0; row < arcs.Count && !arcs.AreTwoWay; row++)
        {
            // The rows between two junctions are paired when the first of them comes up.
            var between = incidence.Between(arcs.From[row], arcs.To[row]);
            if (between.Length < 2 || Incidence.Arc(between[0]) != row)
                continue;
            along.Clear();
            against.Clear();
            foreach (long entry in between)
                (arcs.From[Incidence.Arc(entry)] == arcs.From[row] ? along : against).Add(Incidence.Arc(entry));
            along.Sort(ByWeights);
            against.Sort(ByWeights);
            for (int one = 0, other = 0; one < along.Count && other < against.Count;)
            {
                int order = CompareWeights(along[one], against[other]);
                if (order == 0)
                    (opposites[along[one]], opposites[against[other]]) = (against[other], along[one]);
                one += order <= 0 ? 1 : 0;
                other += order >= 0 ? 1 : 0;
            }
        }
        return opposites;

        int ByWeights(int row, int other) => CompareWeights(row, other) is not 0 and int order ? order : row - other;
    }

    private int CompareWeights(int row, int other)
    {
        foreach (double[] values in arcs.Weights)
        {
            if (Math.Abs(values[row] - values[other]) > Rounding * Math.Max(values[row], values[other]))
                return values[row].CompareTo(values[other]);
        }
        return 0;
    }

    private NetworkInstance WithStreetNodes(Arcs listed) => new(NodeIds, network.WeightColumns, listed)
    {
        SiteColumns = Columns,
        Layout = Layout,
    };

    /// <summary>The point half way along a street as it is drawn. On the globe, the short way between two points may cross the date line.</summary>
    private (double X, double Y) Middle(int street, Layout layout)
    {
        var (row, (from, to)) = (Row(street), Ends(street));
        var bends = Enumerable.Range(0, arcs.Bends?.CountOf(row) ?? 0).Select(position => arcs.Bends!.At(row, position));
        (double X, double Y)[] line =
            [(layout.X[from], layout.Y[from]), .. bends.Select(bend => (arcs.Bends!.X[bend], arcs.Bends.Y[bend])), (layout.X[to], layout.Y[to])];
        double Across(int at) => layout.IsGeographic ? Math.IEEERemainder(line[at + 1].X - line[at].X, 360) : line[at + 1].X - line[at].X;
        double Span(int at) => double.Hypot(Across(at), line[at + 1].Y - line[at].Y);
        double left = Enumerable.Range(0, line.Length - 1).Sum(Span) / 2;
        int piece = 0;
        for (; piece + 2 < line.Length && left > Span(piece); piece++)
            left -= Span(piece);
        double share = left > 0 ? left / Span(piece) : 0;
        return (line[piece].X + share * Across(piece), line[piece].Y + share * (line[piece + 1].Y - line[piece].Y));
    }

    /// <summary>A text for each junction, blank if none are given, and then that of each street's first row.</summary>
    private TextColumn Cells(TextColumn? junctions, TextColumn rows)
    {
        var cells = new TextColumn.Builder();
        for (int junction = 0; junction < First; junction++)
            cells.Add(junctions is null ? [] : junctions.Utf8(junction));
        foreach (int row in firstRows)
            cells.Add(rows.Utf8(row));
        return cells.Build();
    }

    private TextColumn Numbers(int column)
    {
        char mark = HasDecimalComma ? ',' : '.';
        return TextColumn.Of(Enumerable.Repeat("", First)
            .Concat(firstRows.Select(row => arcs.Weights[column][row].ToString("R", CultureInfo.InvariantCulture).Replace('.', mark))));
    }
}
