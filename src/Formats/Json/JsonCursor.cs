using System.Text;
using System.Text.Json;
using Coppice.Formats.Reading;
using Coppice.Solvers;

namespace Coppice.Formats.Json;

/// <summary>Walks the tokens of a JSON file of any size, through a small buffer, and knows the line that it is on.</summary>
/// <param name="manyValues">Whether several documents may follow one another.</param>
internal ref struct JsonCursor(Input input, bool manyValues = false)
{
    public static readonly JsonReaderOptions Options =
        new() { MaxDepth = Input.MostDepth, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    private byte[] buffer = new byte[1 << 16];
    private Utf8JsonReader reader = new([], isFinalBlock: false, new JsonReaderState(Options with { AllowMultipleValues = manyValues }));
    private int length, counted, lines;

    public readonly JsonTokenType Token => reader.TokenType;

    /// <summary>Whether the current value is null, or NaN or infinity in any usual spelling.</summary>
    public bool MeansNoEdge => Token == JsonTokenType.Null || (Token == JsonTokenType.String && (Bytes.IsEmpty || Cell.MeansNoEdge(Bytes)));

    public readonly bool IsScalar => Token is not (JsonTokenType.StartObject or JsonTokenType.StartArray);

    public int Line => LineAt((int)reader.TokenStartIndex);

    /// <summary>A scalar or key as UTF-8, empty for null; valid until the cursor moves.</summary>
    public ReadOnlySpan<byte> Bytes => Token == JsonTokenType.Null ? [] : reader.ValueIsEscaped ? Unescaped() : reader.ValueSpan;

    public string Text => Encoding.UTF8.GetString(Bytes);

    public static InputException Broken(Input input, JsonException error) => input.Error(
        (error.LineNumber ?? 0) + 1,
        error.Message.Contains("depth of", StringComparison.Ordinal) ? $"The JSON is nested deeper than {Input.MostDepth}."
        : $"The JSON is broken: {Words.OneLine(error.Message.Split(" LineNumber")[0].Split(". ")[0].TrimEnd('.'))}.");

    public InputException Error(string cause) => input.Error(Line, cause);

    /// <returns>False after the document's end.</returns>
    /// <exception cref="JsonException">The syntax is broken.</exception>
    public bool Read()
    {
        while (!reader.Read())
        {
            if (reader.IsFinalBlock)
                return false;
            Refill();
        }
        return true;
    }

    /// <summary>Moves to the next item of the current list; false at the list's end.</summary>
    public bool NextItem() => Read() && Token != JsonTokenType.EndArray;

    /// <summary>Moves to the value of the current object's next property; false at the object's end.</summary>
    public bool NextProperty(out string key)
    {
        bool found = Read() && Token != JsonTokenType.EndObject;
        key = found ? Text : "";
        return found && Read();
    }

    /// <summary>Moves to the last token of the current value.</summary>
    public void Skip()
    {
        for (int depth = IsScalar ? -1 : reader.CurrentDepth; depth >= 0 && Read() && reader.CurrentDepth > depth;)
        {
        }
    }

    /// <summary>Moves past the rest of the list that the current value is in.</summary>
    public void SkipItems()
    {
        do
            Skip();
        while (NextItem());
    }

    /// <param name="value">NaN where it is no number.</param>
    public bool TryNumber(out double value)
    {
        if (Token is JsonTokenType.Number or JsonTokenType.String && Cell.TryNumber(Bytes, out value))
            return true;
        value = double.NaN;
        return false;
    }

    private byte[] Unescaped()
    {
        try
        {
            byte[] text = new byte[reader.ValueSpan.Length];
            return text[..reader.CopyString(text)];
        }
        catch (InvalidOperationException)
        {
            throw Error("A string holds an escape that is not valid Unicode.");
        }
    }

    private int LineAt(int position)
    {
        if (position > counted)
            (lines, counted) = (lines + buffer.AsSpan(counted, position - counted).Count((byte)'\n'), position);
        return lines + 1;
    }

    private void Refill()
    {
        int consumed = (int)reader.BytesConsumed;
        LineAt(consumed);
        Buffer.BlockCopy(buffer, consumed, buffer, 0, length - consumed);
        (length, counted) = (length - consumed, 0);
        if (length == LineReader.MostBytes)
            throw input.Error(lines + 1, $"A value is longer than {LineReader.MostBytes >> 20} MB.");
        if (length == buffer.Length)
            Array.Resize(ref buffer, 2 * length);
        length += input.Text.ReadAtLeast(buffer.AsSpan(length), buffer.Length - length, throwOnEndOfStream: false);
        var text = buffer.AsSpan(0, length);
        bool isFinal = length < buffer.Length;
        NonFiniteWords.Blank(text);
        reader = new Utf8JsonReader(isFinal ? text : text[..NonFiniteWords.WholeLength(text)], isFinal, reader.CurrentState);
    }
}
