using System.Runtime.InteropServices;
using Google.Protobuf;

namespace Coppice.Formats.Roads;

/// <summary>Reads the nodes and ways of one block of a PBF file. The field numbers are those of the format's <c>osmformat.proto</c>.</summary>
internal sealed class PrimitiveBlock(OsmExtract extract)
{
    private const double UnitsPerDegree = 1e9;

    private readonly List<string> texts = [];
    private readonly List<long> ids = [], latitudes = [], longitudes = [], keys = [], values = [];
    private readonly Tags tags = [];
    private long granularity = 100, latitudeOffset, longitudeOffset;

    /// <exception cref="InvalidDataException">Its parts do not fit each other.</exception>
    public void Read(ByteString block)
    {
        // The groups come before the scale that they are in.
        List<ByteString> groups = [];
        for (var fields = new ProtobufFields(block); fields.Next();)
        {
            if (fields.Number == 1)
                ReadTexts(fields.Bytes);
            else if (fields.Number == 2)
                groups.Add(fields.Bytes);
            else if (fields.Number == 17)
                granularity = fields.Value;
            else if (fields.Number == 19)
                latitudeOffset = fields.Value;
            else if (fields.Number == 20)
                longitudeOffset = fields.Value;
        }
        groups.ForEach(ReadGroup);
    }

    private void ReadTexts(ByteString table)
    {
        for (var fields = new ProtobufFields(table); fields.Next();)
            texts.Add(fields.Bytes.ToStringUtf8());
    }

    private void ReadGroup(ByteString group)
    {
        for (var fields = new ProtobufFields(group); fields.Next();)
        {
            foreach (var list in (ReadOnlySpan<List<long>>)[ids, latitudes, longitudes, keys, values])
                list.Clear();
            if (fields.Number is 1 or 2)
                ReadNodes(fields.Bytes, areDense: fields.Number == 2);
            else if (fields.Number == 3)
                ReadWay(fields.Bytes);
        }
    }

    /// <summary>One node, or many with the same field numbers, packed.</summary>
    private void ReadNodes(ByteString nodes, bool areDense)
    {
        for (var fields = new ProtobufFields(nodes); fields.Next();)
        {
            var list = fields.Number switch { 1 => ids, 8 => latitudes, 9 => longitudes, _ => null };
            if (list is not null && areDense)
                fields.AddDeltas(list);
            else
                list?.Add(ProtobufFields.Signed(fields.Value));
        }
        AddNodes();
    }

    private void ReadWay(ByteString way)
    {
        long id = 0;
        for (var fields = new ProtobufFields(way); fields.Next();)
        {
            if (fields.Number == 1)
                id = fields.Value;
            else if (fields.Number is 2 or 3)
                fields.AddPacked(fields.Number == 2 ? keys : values);
            else if (fields.Number is 8 or 9 or 10)
                fields.AddDeltas(fields.Number == 8 ? ids : fields.Number == 9 ? latitudes : longitudes);
        }
        if (keys.Count != values.Count)
            throw new InvalidDataException();
        tags.Clear();
        for (int tag = 0; tag < keys.Count; tag++)
            tags.Add((Text(keys[tag]), Text(values[tag])));

        // With the feature LocationsOnWays, a way has its nodes' places itself.
        if (latitudes.Count > 0 && tags["highway"] is not null)
            AddNodes();
        extract.AddWay(id, CollectionsMarshal.AsSpan(ids), tags);
    }

    private void AddNodes()
    {
        if (latitudes.Count != ids.Count || longitudes.Count != ids.Count)
            throw new InvalidDataException();
        for (int node = 0; node < ids.Count; node++)
        {
            extract.AddNode(
                ids[node],
                (longitudeOffset + granularity * longitudes[node]) / UnitsPerDegree,
                (latitudeOffset + granularity * latitudes[node]) / UnitsPerDegree);
        }
    }

    private string Text(long index) => (ulong)index < (ulong)texts.Count ? texts[(int)index] : throw new InvalidDataException();
}
