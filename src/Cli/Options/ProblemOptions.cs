using System.CommandLine;
using Coppice.Formats;
using Coppice.Formats.Problems;
using Coppice.Solvers;

namespace Coppice.Cli.Options;

/// <summary>The options that state a problem, added to a command in the order that its help shows them.</summary>
internal sealed class ProblemOptions(CoppiceCommand command)
{
    private readonly Declaration[] options =
        [.. ProblemOptionList.All.Where(option => option.Flags.Length > 0).Select(option => new Declaration(option, Add(command, option)))];

    /// <summary>Still accepts the options on how to solve, so that <c>verify</c> can be given what <c>solve</c> was.</summary>
    public void HideSearch() => Array.ForEach(options, option => option.Added.Hidden = option.Declared.IsAboutSearch);

    public string? VisitPath(ParseResult parsed) => PathOf(parsed, "visit");

    /// <summary>The table of <c>--visit</c>, if there is one.</summary>
    public Instance? ReadVisit(ParseResult parsed, Terminal terminal) => VisitPath(parsed) is { } path
        ? Files.Read(terminal, path, (stream, name) => InstanceReader.Read(stream, name, ReadOptions.ForNodes))
        : null;

    /// <summary>The problem, without its start.</summary>
    public Problem Read(ParseResult parsed, Instance? visit) => options.Aggregate(new Problem { Visit = visit?.Ids ?? [] }, (problem, option) =>
        option.Declared.Parse is { } parse && Texts(parsed, option.Added) is [_, ..] texts ? parse(problem, texts) : problem);

    public Problem WithStart(ParseResult parsed, Terminal terminal, Problem problem, Instance? instance) =>
        PathOf(parsed, "start") is { } path
        ? problem with { Start = Files.Read(terminal, path, (stream, name) => CoverReader.Read(stream, name, problem, instance)) }
        : problem;

    private string? PathOf(ParseResult parsed, string key) =>
        Texts(parsed, Array.Find(options, option => option.Declared.Key == key)!.Added).FirstOrDefault();

    private static Option Add(CoppiceCommand command, ProblemOption declared)
    {
        Option option = declared.Arity switch
        {
            Arity.Flag => command.AddFlag(declared.Flags[0], declared.Help),
            Arity.Single => command.AddText(declared.Flags[0], declared.ValueName, declared.Help),
            _ => command.AddRepeatable(declared.Flags[0], declared.ValueName, $"{declared.Help} Repeatable."),
        };
        foreach (string alias in declared.Flags[1..])
            option.Aliases.Add(alias);
        return option;
    }

    private static string[] Texts(ParseResult parsed, Option option) => option switch
    {
        Option<bool> flag => parsed.GetValue(flag) ? [ProblemOption.On] : [],
        Option<string> single => parsed.GetValue(single) is { } text ? [text] : [],
        _ => parsed.GetValue((Option<string[]>)option) ?? [],
    };

    /// <summary>A class and not a tuple, since queries over classes are precompiled and every start runs these.</summary>
    private sealed record Declaration(ProblemOption Declared, Option Added);
}
