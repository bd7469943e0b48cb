using System.Text;

namespace Coppice.Fuzzer;

/// <summary>Makes a new input from old ones, by a few changes to one of its parts.</summary>
internal sealed class Mutator(Random random)
{
    private const int MostBytes = 1 << 20;

    private static readonly byte[][] Splinters =
    [
        .. new[]
        {
            ",", ";", "\t", " ", "\n", "\r", "\"", "'", "-", ".", "0", "1", "[", "]", "{", "}", "(", ")", "<", ">", "/", ":", "#", "&", "*",
            "\\ud800", "null", "NaN", "inf", "Infinity", "1e999", "1e100", "1e-320", "-1", "99999999999999999999", "2147483647", "é", "°",
            "\u00A0", "[]", "{}", "\"\"", "&#0;", "1,234", "1.0", "Total", "id", "x", "from", "N", "W", "EMPTY",
        }.Select(Encoding.UTF8.GetBytes),
        [0, 0, 0, 0], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0x7F, 0xFF, 0xFF, 0xFF], [0, 0, 0, 0x80], [0, 0, 0, 8],
        BitConverter.GetBytes(double.NaN), BitConverter.GetBytes(1e300),
    ];

    public Specimen Mutate(Specimen parent, Specimen donor)
    {
        (string Name, byte[] Bytes)[] parts = [.. parent.Parts];
        ref byte[] bytes = ref parts[random.Next(parts.Length)].Bytes;
        for (int changes = 1 << random.Next(3); changes > 0 && bytes.Length is > 0 and < MostBytes; changes--)
            bytes = Change(bytes, donor.Parts[random.Next(donor.Parts.Length)].Bytes);
        return new Specimen(parts);
    }

    private byte[] Change(byte[] bytes, byte[] donor)
    {
        var (start, end) = Stretch(bytes);
        var (from, to) = Stretch(donor);
        byte[] splinter = Splinters[random.Next(Splinters.Length)];
        // Binary formats lose their sense when their bytes shift, so theirs are mostly overwritten.
        return random.Next(bytes.Contains((byte)0) && random.Next(8) > 0 ? 3 : 10) switch
        {
            0 => Overwrite(bytes, start, [(byte)random.Next(256)]),
            1 => Overwrite(bytes, start, [(byte)(bytes[start] + random.Next(-4, 5))]),
            2 => Overwrite(bytes, start, splinter),
            3 => [.. bytes[..start], .. bytes[end..]],
            4 => [.. bytes[..start], .. splinter, .. bytes[start..]],
            5 => [.. bytes[..start], .. splinter, .. bytes[end..]],
            6 => [.. bytes[..start], .. donor[from..to], .. bytes[start..]],
            7 => [.. bytes[..start], .. donor[from..to], .. bytes[end..]],
            8 => [.. bytes[..start], .. Repeat(bytes[start..end]), .. bytes[start..]],
            _ => [.. bytes[..start], .. donor[from..]],
        };
    }

    private static byte[] Overwrite(byte[] bytes, int at, byte[] patch) =>
        [.. bytes[..at], .. patch, .. bytes[Math.Min(bytes.Length, at + patch.Length)..]];

    /// <summary>Now and then many times, to find deep recursion and costs that grow faster than the input.</summary>
    private byte[] Repeat(byte[] stretch)
    {
        int times = random.Next(200) == 0 ? MostBytes / 4 / stretch.Length : random.Next(1, 4);
        return [.. Enumerable.Repeat(stretch, times).SelectMany(copy => copy)];
    }

    /// <summary>A few bytes, or a whole word, line or element, starting away from the zeros that fill most of a database's pages.</summary>
    private (int Start, int End) Stretch(byte[] bytes)
    {
        if (bytes.Length == 0)
            return (0, 0);
        int start = random.Next(bytes.Length);
        for (int tries = random.Next(30); tries > 0 && bytes[start] == 0; tries--)
            start = random.Next(bytes.Length);
        var marks = random.Next(3) switch { 0 => ",:\" <>"u8, 1 => "\n{<"u8, _ => [] };
        if (marks.IsEmpty)
            return (start, Math.Min(bytes.Length, start + random.Next(1, 1 << random.Next(1, 7))));
        start = Math.Max(0, bytes.AsSpan(0, start).LastIndexOfAny(marks));
        return (start, bytes.AsSpan(start + 1).IndexOfAny(marks) is >= 0 and int length ? start + 1 + length : bytes.Length);
    }
}
