using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using Coppice.Cli.Startup;

namespace Coppice.Cli.Tests;

internal sealed record Run(int Exit, string Output, string Error)
{
    public JsonElement Json => JsonElement.Parse(Output);

    public string[] Lines => Output.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public Run Exits(int expected)
    {
        Assert.True(Exit == expected, $"Exit {Exit}, not {expected}.\n{Output}\n{Error}");
        return this;
    }

    /// <summary>The one line that a refusal is, with nothing on standard output.</summary>
    public string Refusal(int exit = 2)
    {
        Assert.Empty(Exits(exit).Output);
        return Assert.Single(Error.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}

/// <summary>Runs command lines in this process. Paths under <c>examples/</c> and <c>Cases/</c> are those beside the tests.</summary>
internal static partial class Shell
{
    public static string Beside(string path) => Path.Combine(AppContext.BaseDirectory, path);

    public static string[] Split(string line) => [.. Word().Matches(line).Select(word => word.Value.Trim('"'))];

    public static Task<Run> RunAsync(string line, byte[]? input = null, bool live = false) => RunAsync(Split(line), input, live);

    public static async Task<Run> RunAsync(IEnumerable<string> words, byte[]? input = null, bool live = false)
    {
        MemoryStream output = new(), error = new();
        int exit = await CommandLine.RunAsync(
            [.. words.Select(word => word.Split('/')[0] is "examples" or "Cases" ? Beside(word) : word)],
            new Terminal(() => new MemoryStream(input ?? []), output, Stream.Synchronized(error), live));
        return new Run(exit, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
    }

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
