using System.Text.RegularExpressions;

namespace Coppice.Cli.Tests;

/// <summary>Runs what the manual and the help tell users to type. Files that an example writes go to a scratch folder.</summary>
public sealed partial class ManualTests : IDisposable
{
    private static readonly string[] Commands =
        ["solve", "verify", "inspect", "submit", "status", "results", "cancel", "retry", "pause", "resume", "priority", "edit"];

    /// <summary>The pages of the manual that have worked examples.</summary>
    private static readonly string[] Pages = ["problems", "roads", "streets", "districts", "cables"];

    private readonly Scratch scratch = new();

    /// <summary>The headings that have examples under them.</summary>
    public static TheoryData<string> Questions =>
        [.. Sections().Where(section => Session().IsMatch(section.Value)).Select(section => section.Key)];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [MemberData(nameof(Questions))]
    public async Task A_worked_example_prints_what_the_manual_shows(string question)
    {
        foreach (Match step in Session().Matches(Sections()[question]))
        {
            var run = await TypeAsync(step.Groups["command"].Value.Replace("\\\n", "", StringComparison.Ordinal));
            string shown = Spaces().Replace(step.Groups["output"].Value, " ").Trim();
            run.Exits(shown.Contains("No cover", StringComparison.Ordinal)
                ? 3 : shown.StartsWith("coppice:", StringComparison.Ordinal) ? 2 : 0);
            Assert.NotEmpty(shown);
            Assert.All(shown.Split("...", StringSplitOptions.TrimEntries), piece =>
                Assert.Contains(piece, Spaces().Replace(run.Output + run.Error, " "), StringComparison.Ordinal));
        }
    }

    [Fact]
    public async Task The_examples_in_the_help_of_the_local_commands_work()
    {
        List<string> examples = [];
        foreach (string command in Commands[..3])
            examples.AddRange((await RunAsync($"{command} --help"))
                .Exits(0).Lines.Where(line => line.StartsWith("  coppice ", StringComparison.Ordinal) && !line.Contains('<')));
        Assert.InRange(examples.Count, 6, 20);
        foreach (string example in examples)
            (await TypeAsync(example)).Exits(0);
    }

    [Fact]
    public async Task The_command_for_each_kind_of_job_in_the_readme_works()
    {
        string[] examples = [.. File.ReadAllText(Beside("README.md")).Replace("\\\n", "", StringComparison.Ordinal).Split('\n')
            .Where(line => line.StartsWith("coppice solve ", StringComparison.Ordinal))];
        Assert.InRange(examples.Length, 5, 10);
        foreach (string example in examples)
            (await TypeAsync(example)).Exits(0);
    }

    [Fact]
    public async Task The_manual_names_every_option()
    {
        string manual = File.ReadAllText(Beside("docs/command.md"));
        foreach (string command in Commands)
            Assert.All(
                Flag().Matches((await RunAsync($"{command} --help")).Output), flag => Assert.Matches($"`{flag.Value}[` ]", manual));
    }

    private static Dictionary<string, string> Sections() => Pages
        .SelectMany(page => File.ReadAllText(Beside($"docs/{page}.md")).Split("\n#").Select(text => (Page: page, Text: text)))
        .ToDictionary(section => $"{section.Page}: {section.Text[..section.Text.IndexOf('\n')].Trim('#', ' ')}", section => section.Text);

    [GeneratedRegex(@"^\$ (?<command>(.*\\\n)*.*)\n(?<output>((?!\$ |```).*\n)*)", RegexOptions.Multiline)]
    private static partial Regex Session();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("--[a-z-]+")]
    private static partial Regex Flag();

    /// <summary>A search gets a number of moves in place of its five seconds, so that it ends alike on any machine.</summary>
    private Task<Run> TypeAsync(string line)
    {
        string[] words = [.. Split(line).Skip(1).Select(word =>
            Path.GetExtension(word) is ".json" or ".csv" or ".html" or ".svg" or ".gpx" or ".xlsx" && !word.Contains('/') ? scratch[word] : word)];
        return RunAsync(words[0] == "solve" && !words.Contains("--algorithm")
            ? [.. words, "--iterations", "30000", "--threads", "1"]
            : words);
    }
}
