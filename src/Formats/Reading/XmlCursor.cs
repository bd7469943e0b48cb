using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using Coppice.Solvers;

namespace Coppice.Formats.Reading;

/// <summary>Walks the elements of an XML file of any size, by their local names. It allows no DOCTYPE, and so no entities.</summary>
internal sealed partial class XmlCursor : IDisposable
{
    private readonly Input input;
    private readonly XmlReader xml;
    private readonly StringBuilder content = new();
    private readonly char[] chunk = new char[4096];

    /// <summary>Starts on the root element.</summary>
    public XmlCursor(Input input, TextReader text)
    {
        this.input = input;
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            IgnoreComments = true,
            CheckCharacters = false,
            CloseInput = true,
        };
        // An XML declaration must come first, but templates often leave a blank line above it.
        for (; text.Peek() is ' ' or '\t' or '\r' or '\n'; text.Read())
            settings.LineNumberOffset += text.Peek() == '\n' ? 1 : 0;
        var names = new NameTable();
        xml = XmlReader.Create(text, settings, new XmlParserContext(names, new AnyPrefix(names), null, XmlSpace.None));
        while (Read() && xml.NodeType != XmlNodeType.Element)
        {
        }
    }

    public string Name => xml.LocalName;

    public int Line => Math.Max(1, ((IXmlLineInfo)xml).LineNumber);

    /// <summary>What <see cref="NextInside"/> needs in order to stay inside the current element.</summary>
    public int Scope => xml.IsEmptyElement ? -1 : xml.Depth;

    /// <summary>The input's own text.</summary>
    public static XmlCursor Open(Input input)
    {
        if (Declaration().Match(input.Head()) is { Success: true } declaration)
            input.DeclaredEncoding = declaration.Groups[1].Value;
        return new XmlCursor(input, new StreamReader(input.Text));
    }

    /// <summary>The local name of the root element in a file's first characters; null if they are not XML.</summary>
    public static string? RootOf(string head) => head.StartsWith('<') ? MatchRoot(head) : null;

    /// <summary>Moves to the next element at any depth inside a scope; false at the scope's end.</summary>
    public bool NextInside(int scope)
    {
        while (scope >= 0 && Read() && xml.Depth > scope)
        {
            if (xml.NodeType == XmlNodeType.Element)
                return true;
        }
        return false;
    }

    /// <summary>Moves to the next element directly inside a scope; false at the scope's end.</summary>
    public bool NextChild(int scope)
    {
        while (NextInside(scope))
        {
            if (xml.Depth == scope + 1)
                return true;
        }
        return false;
    }

    /// <summary>Reads what follows the root element, so that a second document or a cut file is noticed.</summary>
    public void Finish()
    {
        while (Read())
        {
        }
    }

    public string? Attribute(string name) => xml.GetAttribute(name);

    /// <summary>An attribute that has a prefix, whichever namespace that stands for.</summary>
    public string? PrefixedAttribute(string localName)
    {
        string? value = null;
        while (xml.MoveToNextAttribute())
            value = xml.LocalName == localName && xml.Prefix.Length > 0 ? xml.Value : value;
        xml.MoveToElement();
        return value;
    }

    /// <summary>All the text inside the current element, trimmed. The cursor moves to the element's end.</summary>
    public string Content() => RawContent().Trim();

    public string RawContent()
    {
        content.Clear();
        for (int scope = Scope; scope >= 0 && Read() && xml.Depth > scope;)
        {
            if (xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA or XmlNodeType.Whitespace or XmlNodeType.SignificantWhitespace)
                AppendValue();
        }
        return content.ToString();
    }

    public void Dispose() => xml.Dispose();

    /// <summary>A declared code page. UTF-8 and UTF-16 show themselves, and editors leave their declarations stale.</summary>
    /// <summary>Kept apart, so that a file which is not XML does not load the library of regular expressions.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static string MatchRoot(string head) => Root().Match(head).Groups[1].Value;

    [GeneratedRegex("""^<\?xml[^>]*encoding\s*=\s*["'](?![Uu][Tt][Ff])([^"']+)""")]
    private static partial Regex Declaration();

    [GeneratedRegex(@"^(?>\s+|<\?.*?\?>|<!--.*?-->|<![^>]*>)*<(?:[\w.-]+:)?([\w.-]+)", RegexOptions.Singleline)]
    private static partial Regex Root();

    private void AppendValue()
    {
        try
        {
            for (int count; (count = xml.ReadValueChunk(chunk, 0, chunk.Length)) > 0;)
            {
                if (content.Append(chunk, 0, count).Length > LineReader.MostBytes)
                    throw input.Error(Line, $"A value is longer than {LineReader.MostBytes >> 20} MB.");
            }
        }
        catch (XmlException error)
        {
            throw Broken(error);
        }
    }

    private bool Read()
    {
        try
        {
            return xml.Read() && (xml.Depth <= Input.MostDepth ? true : throw input.Error(Line, $"The XML is nested deeper than {Input.MostDepth}."));
        }
        catch (XmlException error)
        {
            throw Broken(error);
        }
    }

    private InputException Broken(XmlException error) =>
        input.IsWorkbook ? Archive.Damaged(input)
        : error.Message.Contains("DTD", StringComparison.Ordinal) ? input.Error("The XML has a DOCTYPE, which could define entities; remove it.")
        : input.Error(Math.Max(1, error.LineNumber), $"The XML is broken: {Words.OneLine(error.Message.Split(" Line ")[0])}");

    /// <summary>Lets a prefix go undeclared, as <c>xsi</c> often does in exported KML.</summary>
    private sealed class AnyPrefix(XmlNameTable names) : XmlNamespaceManager(names)
    {
        public override string? LookupNamespace(string prefix) => base.LookupNamespace(prefix) ?? prefix;
    }
}
