using System.Globalization;
using System.Text;
using System.Xml;

namespace Coppice.Formats.Writing;

/// <summary>What the writers of GPX, KML and xlsx share.</summary>
internal static class XmlWriting
{
    public static XmlWriter Open(Stream stream) =>
        XmlWriter.Create(stream, new XmlWriterSettings { Encoding = new UTF8Encoding(false), Indent = true, IndentChars = " ", NewLineChars = "\n" });

    /// <summary>An element that holds a user's text.</summary>
    public static void WriteText(this XmlWriter xml, string name, string text) => xml.WriteElementString(name, Writable(text));

    /// <summary>The text with the characters that XML cannot hold, even escaped, replaced.</summary>
    public static string Writable(string text) =>
        text.All(IsWritable) ? text : string.Concat(text.Select(letter => IsWritable(letter) ? letter : '\uFFFD'));

    /// <summary>Degrees to a tenth of a millimetre, and never with an exponent.</summary>
    public static string Degrees(double value) => (Math.Round(value, 9) + 0.0).ToString("0.#########", CultureInfo.InvariantCulture);

    /// <summary>Ids and columns are stored as UTF-8, so their surrogates come in pairs.</summary>
    private static bool IsWritable(char letter) => XmlConvert.IsXmlChar(letter) || char.IsSurrogate(letter);
}
