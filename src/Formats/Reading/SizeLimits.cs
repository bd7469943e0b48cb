namespace Coppice.Formats.Reading;

/// <summary>How large a file may be, and how far a compressed one may expand, so that a small file cannot use much memory or time.</summary>
internal static class SizeLimits
{
    public const long MostBytes = 512L << 20;

    /// <summary>Up to here a file may expand by any ratio.</summary>
    public const long AlwaysAllowedBytes = 16L << 20;

    /// <summary>Tables and XML shrink 3 to 30 times; deflate's best is about 1,000.</summary>
    public const int MostExpansion = 100;

    private const long MostRepeatedBytes = 64L << 20;

    public static void Check(Input input, double bytes) => Check(input, bytes, bytes);

    /// <summary>Text that a file gives once, but that many sites get a copy of, is an expansion too.</summary>
    public static void CheckRepeated(Input input, long bytes)
    {
        if (bytes > MostRepeatedBytes)
            throw input.Error($"The text that its sites share would take more than {MostRepeatedBytes >> 20} MB when each has its copy.");
    }

    /// <param name="packedBytes">The size in which those bytes arrived.</param>
    public static void Check(Input input, double bytes, double packedBytes)
    {
        if (bytes > MostBytes)
            throw input.Error($"The file is larger than {MostBytes >> 20} MB, which is the most that Coppice reads, after decompression.");
        if (bytes > AlwaysAllowedBytes && bytes > MostExpansion * packedBytes)
            throw input.Error(
                $"The file expands to more than {MostExpansion} times its size, which Coppice allows only up to {AlwaysAllowedBytes >> 20} MB. "
                + "If it is sound, give its content uncompressed.");
    }
}
