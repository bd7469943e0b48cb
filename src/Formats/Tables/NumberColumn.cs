using Coppice.Formats.Reading;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>
/// Numbers as spreadsheets write them, with either decimal mark and with grouped thousands. A cell such as 1,234
/// could be either, so it is read as a decimal and noted; <c>Settle</c> corrects it by what the other cells show.
/// </summary>
internal sealed class NumberColumn
{
    private readonly Input input;
    private readonly char given;
    private readonly bool degrees;
    private readonly Evidence point = new('.'), comma = new(',');

    /// <summary>
    /// A mark that has been seen as the decimal one, so that plain numbers with it teach nothing more; or no character.
    /// </summary>
    private byte proved = 0xFF;

    /// <param name="degrees">Whether the values are too small to have thousands.</param>
    public NumberColumn(Input input, bool degrees = false)
    {
        (this.input, this.degrees) = (input, degrees);
        given = input.Use(o => o with { DecimalMark = null }).DecimalMark?.ToLowerInvariant() switch
        {
            null => '\0',
            "point" or "." => '.',
            "comma" or "," => ',',
            string other => throw new InputException($"The decimal mark must be point or comma, not {Cell.Quote(other)}."),
        };
    }

    public GrowableArray<double> Values { get; } = new();

    public static bool IsNumber(ReadOnlySpan<byte> cell) => Cell.TryNumber(cell, out _) || Spelling.Read(cell).IsNumber;

    /// <summary>Decides the cells in doubt, each column by its own cells first and then by its siblings'.</summary>
    /// <returns>Whether the table writes decimal commas.</returns>
    public static bool Settle(Table table, params NumberColumn[] columns)
    {
        bool points = columns.Any(column => column.point.Proof is not null),
        commas = columns.Any(column => column.comma.Proof is not null);
        char shared = points == commas ? '\0' : points ? '.' : ',';
        bool[] usesComma = Array.ConvertAll(columns, column => column.Settle(shared, table.Delimiter) == ',');
        bool decimalComma = usesComma.Contains(true);
        table.Input.Note("Decimal mark", decimalComma ? "comma" : "point");
        return decimalComma;
    }

    /// <summary>Reads a cell and adds it to <see cref="Values"/>; NaN where it is no number.</summary>
    public bool TryAdd(ReadOnlySpan<byte> cell, int line, out double value)
    {
        var number = Read(cell);
        Add(number, cell, line);
        value = Values[Values.Count - 1];
        return number.IsNumber;
    }

    /// <summary>Reads a cell without adding it, since its row may yet prove bad.</summary>
    public Spelling Read(ReadOnlySpan<byte> cell) => Cell.TryPlain(cell, proved, out double value) ? new Spelling(true, value) : Spelling.Read(cell);

    public void Add(Spelling number, ReadOnlySpan<byte> cell, int line)
    {
        if (number.Mark != '\0')
        {
            bool inDoubt = number.MayBeThousands && MayGroup(number.Mark);
            (number.Mark == '.' ? point : comma).Note(cell, line, inDoubt, Values.Count);
            proved = inDoubt ? proved : (byte)number.Mark;
        }
        Values.Add(number.IsNumber ? number.Value : double.NaN);
    }

    /// <summary>A workbook's numbers reach this class with a decimal point.</summary>
    private bool MayGroup(char mark) => !degrees && mark != given && !(mark == '.' && input.IsWorkbook);

    private char Settle(char shared, char delimiter)
    {
        char mark = given != '\0' ? given : point.Proof is not null ? '.' : comma.Proof is not null ? ',' : shared;
        if (degrees)
            return mark;
        if (mark == '\0')
            mark = Guess(delimiter);
        var other = mark == '.' ? comma : point;
        if (other.Proof is var (text, line) && !input.IsWorkbook)
        {
            throw input.Error(line, $"{text} has a decimal {other.Name}, but "
                + ((mark == '.' ? point : comma).Proof is var (rival, rivalLine) && given == '\0'
                ? $"{rival} on {input.Place(rivalLine)} does not. Write all numbers one way."
                : "--decimal says otherwise."));
        }
        if (other.Doubt is var (doubtful, doubtLine) && input.IsWorkbook && given == '\0')
            throw Ambiguous(doubtful, doubtLine);
        for (int index = 0; index < other.Doubtful.Count; index++)
            Values[other.Doubtful[index]] = Math.Round(1000 * Values[other.Doubtful[index]]);
        return mark;
    }

    /// <summary>Files with semicolons come from places that write decimal commas.</summary>
    private char Guess(char delimiter)
    {
        if (comma.Doubt is var (text, line))
            return delimiter == ';' && point.Doubt is null ? ',' : throw Ambiguous(text, line);
        if (delimiter == ';' && point.Doubt is var (number, numberLine)
            && !input.Warnings.Exists(warning => warning.EndsWith("--decimal comma.", StringComparison.Ordinal)))
            input.Warnings.Add(
                $"{number} on {input.Place(numberLine)} is read with a decimal point; if the point marks thousands, give --decimal comma.");
        return delimiter == ';' && point.Doubt is null ? ',' : '.';
    }

    private InputException Ambiguous(string text, int line) =>
        input.Error(line, $"{text} could have a decimal mark or a thousands mark; give --decimal point or --decimal comma.");

    /// <summary>What a column's cells have shown about one mark.</summary>
    private sealed class Evidence(char mark)
    {
        public string Name => mark == '.' ? "point" : "comma";

        /// <summary>The first cell in which it can only be the decimal mark.</summary>
        public (string Text, int Line)? Proof { get; private set; }

        /// <summary>The first cell in which it could also group thousands.</summary>
        public (string Text, int Line)? Doubt { get; private set; }

        public GrowableArray<int> Doubtful { get; } = new();

        public void Note(ReadOnlySpan<byte> cell, int line, bool inDoubt, int index)
        {
            if (Proof is not null)
                return;
            if (inDoubt)
            {
                Doubt ??= (Cell.Quote(cell), line);
                Doubtful.Add(index);
            }
            else
                Proof = (Cell.Quote(cell), line);
        }
    }
}
