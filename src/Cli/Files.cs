using System.Net.Sockets;
using Coppice.Solvers;

namespace Coppice.Cli;

/// <summary>Opens the files that users name, and writes files whole or not at all.</summary>
internal static class Files
{
    public const string StandardInput = "-";

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    public static T Read<T>(Terminal terminal, string path, Func<Stream, string, T> read)
    {
        using var stream = Open(terminal, path);
        using var progress = new ReadingProgress(terminal, () => stream, NameOf(path), "Reading", "Preparing");
        return read(stream, NameOf(path));
    }

    public static Stream Open(Terminal terminal, string path)
    {
        try
        {
            return path == StandardInput
                ? terminal.OpenInput()
                : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: " + (Directory.Exists(path) ? "This is a folder, not a file."
                : error is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "There is no such file."
                : $"The file cannot be opened: {error.Message}"), error);
        }
    }

    /// <summary>Fails now, not after a long solve, where a file cannot be written or would replace an input.</summary>
    public static void CheckWritable(string path, IEnumerable<string> inputs)
    {
        if (inputs.Any(input => File.Exists(input) && Target(input) == Target(path)))
            throw new InputException($"{path}: The result would replace the input; give --out another name.");
        if (Directory.Exists(path))
            throw new InputException($"{path}: This is a folder, not a file.");
        try
        {
            File.Create(Beside(Target(path)), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: "
                + (error is DirectoryNotFoundException ? "There is no such folder." : "The folder cannot be written to."), error);
        }
    }

    /// <summary>Writes beside the file and then renames, so that a failure leaves what was there.</summary>
    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        string target = Target(path), draft = Beside(target);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                await write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(draft, target, overwrite: true);
        }
        catch (Exception error)
            when (error is (IOException and not (HttpIOException or { InnerException: SocketException })) or UnauthorizedAccessException)
        {
            throw new FailureException($"{path}: The file was not written: {error.Message}", error);
        }
        finally
        {
            File.Delete(draft);
        }
    }

    private static string Target(string path) =>
        new FileInfo(path) is { LinkTarget: not null } link
            ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
            : Path.GetFullPath(path);

    private static string Beside(string target) => Path.Join(Path.GetDirectoryName(target), $".coppice-{Path.GetRandomFileName()}");
}
