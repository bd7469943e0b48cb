using System.Buffers.Binary;
using System.IO.Compression;
using Coppice.Formats.Reading;
using Coppice.Solvers.Instances;
using Google.Protobuf;

namespace Coppice.Formats.Roads;

/// <summary>
/// Reads the roads of OpenStreetMap's PBF format: a series of blocks, each a length, a BlobHeader and a Blob that holds a compressed
/// message. The field numbers are those of the format's <c>fileformat.proto</c>.
/// </summary>
internal sealed class OsmPbfReader(Input input)
{
    /// <summary>The format's own limits.</summary>
    private const int MostHeaderBytes = 64 << 10, MostBlobBytes = 32 << 20;

    private static readonly string[] KnownFeatures = ["OsmSchema-V0.6", "DenseNodes"];

    private readonly OsmExtract extract = new(input);
    private long packedBytes, unpackedBytes;
    private int block;

    public static bool Recognises(ReadOnlySpan<byte> head) => head is [0, 0, _, _, ..] && head[4..].StartsWith("\n\tOSMHeader"u8);

    public static NetworkInstance Read(Input input)
    {
        input.Note("Format", "OpenStreetMap PBF");
        if (!Recognises(input.Bytes.Head))
            throw input.Error("This is not OpenStreetMap's PBF, which begins with a block called OSMHeader.");
        return new OsmPbfReader(input).Read();
    }

    private NetworkInstance Read()
    {
        try
        {
            byte[] length = new byte[sizeof(int)];
            for (block = 1; input.Bytes.ReadAtLeast(length, 1, throwOnEndOfStream: false) is > 0 and int count; block++)
            {
                input.Bytes.ReadExactly(length.AsSpan(count));
                ReadBlock(BinaryPrimitives.ReadInt32BigEndian(length));
            }
        }
        catch (EndOfStreamException)
        {
            throw input.Error($"The file is cut short, in block {block}; download it again.");
        }
        catch (Exception error) when (error is InvalidProtocolBufferException or InvalidDataException)
        {
            throw input.Error($"The file is damaged, in block {block}; download it again.");
        }
        return extract.Build();
    }

    private void ReadBlock(int headerBytes)
    {
        string type = "";
        int size = -1;
        for (var header = new ProtobufFields(Take(headerBytes, MostHeaderBytes)); header.Next();)
        {
            if (header.Number == 1)
                type = header.Bytes.ToStringUtf8();
            else if (header.Number == 3)
                size = (int)header.Value;
        }
        var blob = Take(size, MostBlobBytes);
        if (type == "OSMHeader")
            CheckFeatures(Unpack(blob));
        else if (type == "OSMData")
            new PrimitiveBlock(extract).Read(Unpack(blob));
    }

    private ByteString Take(int count, int most)
    {
        byte[] bytes = new byte[(uint)count <= most ? count : throw new InvalidDataException()];
        input.Bytes.ReadExactly(bytes);
        packedBytes += count;
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }

    private ByteString Unpack(ByteString blob)
    {
        ByteString? packed = null;
        long size = -1;
        for (var fields = new ProtobufFields(blob); fields.Next();)
        {
            if (fields.Number == 1)
                return fields.Bytes;
            if (fields.Number == 2)
                size = fields.Value;
            else if (fields.Number == 3)
                packed = fields.Bytes;
            else if (fields.Number is >= 4 and <= 7)
                throw input.Error($"Block {block} is not compressed with zlib; 'osmium cat' writes the file again with it.");
        }
        if (packed is null || size is < 0 or > MostBlobBytes)
            throw new InvalidDataException();
        SizeLimits.Check(input, unpackedBytes += size, packedBytes);
        byte[] bytes = new byte[size];
        using var zlib = new ZLibStream(new MemoryStream(packed.ToByteArray()), CompressionMode.Decompress);

        // Reading past the end is what makes zlib compare its checksum.
        return zlib.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == size && zlib.ReadByte() < 0
            ? UnsafeByteOperations.UnsafeWrap(bytes)
            : throw new InvalidDataException();
    }

    private void CheckFeatures(ByteString header)
    {
        for (var fields = new ProtobufFields(header); fields.Next();)
        {
            if (fields.Number == 4 && fields.Bytes.ToStringUtf8() is var feature && !KnownFeatures.Contains(feature))
                throw input.Error(
                    $"The file needs the feature {Cell.Quote(feature)}, which Coppice does not have; give a plain extract of today's map.");
        }
    }
}
