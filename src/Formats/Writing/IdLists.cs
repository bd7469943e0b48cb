using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using Coppice.Solvers;
using Coppice.Solvers.Instances;

namespace Coppice.Formats.Writing;

/// <summary>Writes parts' <c>sites</c> and <c>edges</c>, which are nearly all of a result. Ids that need no escaping are simply copied.</summary>
internal sealed class IdLists(Utf8JsonWriter json, TextColumn ids)
{
    private readonly bool copies =
        !json.Options.Indented && (json.Options.Encoder ?? JavaScriptEncoder.Default).FindFirstCharacterToEncodeUtf8(ids.Packed) < 0;

    private readonly ArrayBufferWriter<byte> buffer = new();

    public void Write(Part part)
    {
        ids.Prefetch(part.Sites.AsSpan());
        if (copies && part is { Sites.IsEmpty: false, Edges.IsEmpty: false })
        {
            json.WritePropertyName("sites"u8);
            json.WriteRawValue(Sites(part), skipInputValidation: true);
            json.WritePropertyName("edges"u8);
            json.WriteRawValue(Edges(part), skipInputValidation: true);
            return;
        }
        json.WriteStartArray("sites"u8);
        foreach (int site in part.Sites)
            json.WriteStringValue(ids.Utf8(site));
        json.WriteEndArray();
        json.WriteStartArray("edges"u8);
        foreach (var (from, to) in part.Edges)
        {
            json.WriteStartArray();
            json.WriteStringValue(ids.Utf8(from));
            json.WriteStringValue(ids.Utf8(to));
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }

    private Span<byte> Sites(Part part)
    {
        int size = 1, at = 0;
        foreach (int site in part.Sites)
            size += ids.Utf8(site).Length + "'',".Length;
        var text = buffer.GetSpan(size)[..size];
        text[at++] = (byte)'[';
        foreach (int site in part.Sites)
            at = Put(text, at, site, ',');
        text[^1] = (byte)']';
        return text;
    }

    private Span<byte> Edges(Part part)
    {
        int size = 1, at = 0;
        foreach (var (from, to) in part.Edges)
            size += ids.Utf8(from).Length + ids.Utf8(to).Length + "['',''],".Length;
        var text = buffer.GetSpan(size)[..size];
        text[at++] = (byte)'[';
        foreach (var (from, to) in part.Edges)
        {
            text[at++] = (byte)'[';
            at = Put(text, Put(text, at, from, ','), to, ']');
            text[at++] = (byte)',';
        }
        text[^1] = (byte)']';
        return text;
    }

    /// <summary>Puts a node's id in quotation marks, and one more character after it.</summary>
    /// <returns>The position after that.</returns>
    private int Put(Span<byte> text, int at, int node, char after)
    {
        var id = ids.Utf8(node);
        text[at] = (byte)'"';
        id.CopyTo(text[(at + 1)..]);
        at += id.Length;
        text[at + 1] = (byte)'"';
        text[at + 2] = (byte)after;
        return at + 3;
    }
}
