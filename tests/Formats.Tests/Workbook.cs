using System.Globalization;
using System.IO.Compression;
using System.Security;
using System.Text;

namespace Coppice.Formats.Tests;

/// <summary>
/// Makes the least xlsx that Excel opens. A cell is a number, a text, null, or an int, which is shown with five digits.
/// </summary>
internal static class Workbook
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Of(params (string Name, object?[][] Rows)[] sheets) => Pack(
        [.. sheets.Select(sheet => (sheet.Name, string.Concat(sheet.Rows.Select(Row))))], "", "00000", "", CompressionLevel.NoCompression);

    /// <summary>One sheet from the XML of its rows, compressed.</summary>
    /// <param name="properties">The attributes of <c>workbookPr</c>.</param>
    /// <param name="format">The number format of style 1.</param>
    /// <param name="strings">The XML of the shared strings.</param>
    public static byte[] OfXml(string rows, string properties = "", string format = "General", string strings = "") =>
        Pack([("Sheet1", rows)], properties, format, strings, CompressionLevel.Optimal);

    public static byte[] FromCsv(string csv) =>
        Of(("Sheet1", [.. csv.TrimStart('\uFEFF').Split('\n').Select(line => line.Trim().Split(',')
        .Select(cell => cell == "" ? null : double.TryParse(cell, CultureInfo.InvariantCulture, out double number)
            ? number
            : (object)cell).ToArray())]));

    private static byte[] Pack((string Name, string Rows)[] sheets, string properties, string format, string strings, CompressionLevel level)
    {
        (string Name, string Xml)[] parts =
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><workbookPr {properties}/><sheets>"
                + string.Concat(sheets.Select((sheet, at) => $"<sheet name='{sheet.Name}' sheetId='{at + 1}' r:id='r{at}'/>"))
                + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(sheets.Select(
                    (_, at) => $"<Relationship Id='r{at}' Type='{Relations}/worksheet' Target='worksheets/sheet{at + 1}.xml'/>"))
                + "</Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><numFmts count='1'><numFmt numFmtId='164' formatCode='{format}'/></numFmts>"
                + "<cellXfs count='2'><xf numFmtId='0'/><xf numFmtId='164' applyNumberFormat='1'/></cellXfs></styleSheet>"),
            ("xl/sharedStrings.xml", $"<sst xmlns='{Main}'>{strings}</sst>"),
            .. sheets.Select((sheet, at) =>
                ($"xl/worksheets/sheet{at + 1}.xml", $"<worksheet xmlns='{Main}'><sheetData>{sheet.Rows}</sheetData></worksheet>")),
        ];
        return Zip(level, [.. parts.Select(part => (part.Name, Encoding.UTF8.GetBytes(part.Xml)))]);
    }

    private static string Row(object?[] cells, int row) =>
        $"<row r='{row + 1}'>{string.Concat(cells.Select((cell, column) => Cell($"{(char)('A' + column)}{row + 1}", cell)))}</row>";

    private static string Cell(string place, object? cell) => cell switch
    {
        null => "",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        _ => string.Create(CultureInfo.InvariantCulture, $"<c r='{place}' s='{(cell is int ? 1 : 0)}'><v>{cell}</v></c>"),
    };
}
