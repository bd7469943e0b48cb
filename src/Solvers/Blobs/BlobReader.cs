using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Coppice.Solvers.Blobs;

/// <summary>Reads what a <see cref="BlobWriter"/> packed, in the same order. Blobs come from the store, never from users.</summary>
internal sealed class BlobReader
{
    private readonly byte[] blob;
    private int position = 2;

    /// <param name="version">The latest that the caller can read.</param>
    /// <exception cref="InvalidDataException">The blob is of another kind, or of a later version.</exception>
    public BlobReader(byte[] blob, char kind, byte version)
    {
        this.blob = blob;
        if (blob.Length < 2 || blob[0] != kind)
            throw new InvalidDataException("The stored data is not of the expected kind.");
        if (blob[1] == 0 || blob[1] > version)
            throw new InvalidDataException($"The stored data has version {blob[1]}, and this Coppice reads version {version}.");
    }

    public int Version => blob[1];

    public int Count()
    {
        int value = 0;
        for (int shift = 0; ; shift += 7)
        {
            byte next = blob[position++];
            value |= (next & 0x7F) << shift;
            if (next < 0x80)
                return value;
        }
    }

    public bool Flag() => Count() != 0;

    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Raw<byte>(Unsafe.SizeOf<T>()));

    public T[] Array<T>()
        where T : unmanaged => Raw<T>(Count()).ToArray();

    public ReadOnlySpan<T> Raw<T>(int count)
        where T : unmanaged
    {
        var bytes = blob.AsSpan(position, count * Unsafe.SizeOf<T>());
        position += bytes.Length;
        return MemoryMarshal.Cast<byte, T>(bytes);
    }

    public string Text() => Encoding.UTF8.GetString(Raw<byte>(Count()));

    public string? OptionalText() => Flag() ? Text() : null;

    public T[] List<T>(Func<T> read)
    {
        var items = new T[Count()];
        for (int index = 0; index < items.Length; index++)
            items[index] = read();
        return items;
    }
}
