using System.IO.Compression;

namespace Coppice.Fuzzer;

/// <summary>An input. A workbook or zipped shapefile is held unpacked, so that changes reach its parsers and do not stop at a checksum.</summary>
/// <param name="Parts">One with no name, or the files of a zip.</param>
internal sealed record Specimen((string Name, byte[] Bytes)[] Parts)
{
    public int Size => Parts.Sum(part => part.Bytes.Length);

    public static Specimen Load(string path)
    {
        if (!path.EndsWith(".xlsx", StringComparison.Ordinal) && !path.EndsWith(".shp.zip", StringComparison.Ordinal))
            return new Specimen([("", File.ReadAllBytes(path))]);
        using var zip = ZipFile.OpenRead(path);
        return new Specimen([.. zip.Entries.Select(entry =>
        {
            using var content = entry.Open();
            byte[] bytes = new byte[entry.Length];
            content.ReadExactly(bytes);
            return (entry.FullName, bytes);
        })]);
    }

    public byte[] Pack()
    {
        if (Parts is [("", var plain)])
            return plain;
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, bytes) in Parts)
            {
                using var content = zip.CreateEntry(name, CompressionLevel.NoCompression).Open();
                content.Write(bytes);
            }
        }
        return packed.ToArray();
    }
}
