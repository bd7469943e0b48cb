using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Tables;

/// <summary>
/// A workbook in Office Open XML: its list of sheets, and the strings and number formats that they share. It is read here
/// because the library that reads xls gives error cells as blanks, and misses some spellings of the 1904 date system.
/// </summary>
internal sealed partial class XlsxWorkbook : IWorkbook
{
    /// <summary>What the shared strings or the styles may expand to. They are held in memory, where sheets are streamed.</summary>
    private const long MostPartBytes = 128L << 20;

    private readonly Input input;
    private readonly Archive archive;
    private readonly List<(string Name, bool IsVisible)> sheets = [];
    private readonly List<string> sheetParts = [];
    private XlsxSheet? open;

    public XlsxWorkbook(Input input, Archive archive)
    {
        this.input = input;
        this.archive = archive;
        var parts = ReadRelationships();
        ReadSheetList(parts);
        Strings = ReadStrings(PartOfType("/sharedStrings") ?? "xl/sharedStrings.xml");
        Styles = ReadStyles(PartOfType("/styles") ?? "xl/styles.xml");

        string? PartOfType(string type) => parts.Values.FirstOrDefault(part => part.Type.EndsWith(type, StringComparison.Ordinal)).Path;
    }

    public IReadOnlyList<(string Name, bool IsVisible)> Sheets => sheets;

    public TextColumn Strings { get; }

    /// <summary>The number format of each cell style.</summary>
    public IReadOnlyList<(NumberKind Kind, string? Code)> Styles { get; }

    public bool CountsFrom1904 { get; private set; }

    /// <summary>The text of a shared or inline string: its runs joined, without the phonetic guides of Japanese.</summary>
    public static string ReadRichText(XmlCursor xml)
    {
        var text = new StringBuilder();
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            if (xml.Name == "t")
                text.Append(xml.RawContent());
            else if (xml.Name == "rPh")
                xml.RawContent();
        }
        return Unescape(text.ToString());
    }

    /// <summary>A character that XML cannot hold is written as in <c>_x000D_</c>.</summary>
    public static string Unescape(string text) => !text.Contains("_x", StringComparison.Ordinal) ? text
        : Escape().Replace(text, match => $"{(char)int.Parse(match.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    public IRowSource Open(int sheet, bool padded)
    {
        int width = 0;
        if (padded)
        {
            var row = new Row();
            for (var rows = Open(sheet, padded: false); rows.Read(row);)
                width = Math.Max(width, row.Filled);
        }
        open?.Dispose();
        return open = new XlsxSheet(input, this, Part(sheetParts[sheet]) ?? throw Archive.Damaged(input), width);
    }

    public void Dispose() => open?.Dispose();

    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private static int Whole(string? text) => int.TryParse(text, CultureInfo.InvariantCulture, out int number) ? number : 0;

    private XmlCursor? Part(string path) => archive.Open(path) is { } stream ? new XmlCursor(input, new StreamReader(stream)) : null;

    private XmlCursor? HeldPart(string path) => archive.LengthOf(path) <= MostPartBytes ? Part(path) : throw input.Error(
        $"The workbook's {Cell.Quote(path)} expands to more than {MostPartBytes >> 20} MB; save the sheet as CSV.");

    private Dictionary<string, (string Type, string Path)> ReadRelationships()
    {
        using var xml = HeldPart("xl/_rels/workbook.xml.rels") ?? throw input.Error("This is not an xlsx workbook; save it as xlsx or CSV.");
        Dictionary<string, (string, string)> parts = [];
        for (int scope = xml.Scope; xml.NextChild(scope);)
        {
            if (xml.Attribute("Id") is { } id && xml.Attribute("Target") is { } target)
                parts[id] = (xml.Attribute("Type") ?? "", target.StartsWith('/') ? target[1..] : $"xl/{target}");
        }
        return parts;
    }

    private void ReadSheetList(Dictionary<string, (string Type, string Path)> parts)
    {
        using var xml = HeldPart("xl/workbook.xml") ?? throw Archive.Damaged(input);
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        for (int scope = xml.Scope; xml.NextInside(scope);)
        {
            if (xml.Name == "workbookPr")
                CountsFrom1904 |= xml.Attribute("date1904") is "1" or "true";
            if (xml.Name != "sheet" || !parts.TryGetValue(xml.PrefixedAttribute("id") ?? "", out var part))
                continue;
            sheets.Add((xml.Attribute("name") ?? "", xml.Attribute("state") is null or "visible"));
            sheetParts.Add(seen.Add(part.Path) ? part.Path : throw Archive.Damaged(input));
        }
    }

    private TextColumn ReadStrings(string path)
    {
        var strings = new TextColumn.Builder();
        using var xml = HeldPart(path);
        for (int scope = xml?.Scope ?? -1; xml?.NextChild(scope) == true;)
        {
            if (xml.Name == "si")
                strings.Add(ReadRichText(xml));
        }
        xml?.Finish();
        return strings.Build();
    }

    private List<(NumberKind, string?)> ReadStyles(string path)
    {
        Dictionary<int, (NumberKind, string?)> formats = [];
        List<(NumberKind, string?)> styles = [];
        using var xml = HeldPart(path);
        for (int scope = xml?.Scope ?? -1; xml?.NextChild(scope) == true;)
        {
            string list = xml.Name;
            for (int inner = xml.Scope; xml.NextChild(inner);)
            {
                int id = Whole(xml.Attribute("numFmtId"));
                if (list == "numFmts" && xml.Attribute("formatCode") is { } code)
                    formats[id] = (SheetValues.KindOf(id, code), code);
                else if (list == "cellXfs")
                    styles.Add(formats.GetValueOrDefault(id, (SheetValues.KindOf(id, code: null), null)));
            }
        }
        return styles;
    }
}
