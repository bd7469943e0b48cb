using System.Diagnostics.CodeAnalysis;
using Google.Protobuf;

namespace Coppice.Formats.Roads;

/// <summary>Walks the fields of one Protocol Buffers message, with no generated classes, since a map has millions of small messages.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The stream reads from memory.")]
internal sealed class ProtobufFields(ByteString message)
{
    private readonly CodedInputStream stream = message.CreateCodedInput();

    public int Number { get; private set; }

    /// <summary>The field's value if it is a varint, and otherwise zero.</summary>
    public long Value { get; private set; }

    /// <summary>The field's content if it has a length, and otherwise nothing.</summary>
    public ByteString Bytes { get; private set; } = ByteString.Empty;

    /// <summary>Undoes the zigzag coding of the type sint64.</summary>
    public static long Signed(long value) => (long)((ulong)value >> 1) ^ -(value & 1);

    public bool Next()
    {
        uint tag = stream.ReadTag();
        Number = WireFormat.GetTagFieldNumber(tag);
        var type = WireFormat.GetTagWireType(tag);
        Value = tag != 0 && type == WireFormat.WireType.Varint ? stream.ReadInt64() : 0;
        Bytes = type == WireFormat.WireType.LengthDelimited ? stream.ReadBytes() : ByteString.Empty;
        if (type is not (WireFormat.WireType.Varint or WireFormat.WireType.LengthDelimited))
            stream.SkipLastField();
        return tag != 0;
    }

    /// <summary>Adds the values of a packed field of varints.</summary>
    public void AddPacked(List<long> values)
    {
        for (var packed = Bytes.CreateCodedInput(); !packed.IsAtEnd;)
            values.Add(packed.ReadInt64());
    }

    /// <summary>Adds the values of a packed field in which each is given by its signed difference from the one before.</summary>
    public void AddDeltas(List<long> values)
    {
        long value = values.Count == 0 ? 0 : values[^1];
        for (var packed = Bytes.CreateCodedInput(); !packed.IsAtEnd;)
            values.Add(value += packed.ReadSInt64());
    }
}
