using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Coppice.Cli.Clients;
using Coppice.Cli.Local;
using Coppice.Cli.Servers;
using Coppice.Solvers;

namespace Coppice.Cli.Startup;

/// <summary>Runs the command that the arguments name, and turns what goes wrong into one line and an exit code.</summary>
internal static class CommandLine
{
    public static async Task<int> RunAsync(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Covers sites with the fewest trees, paths or tours that stay within bounds.")
        {
            new SolveCommand(terminal),
            new VerifyCommand(terminal),
            new InspectCommand(terminal),
            new SubmitCommand(terminal),
            new StatusCommand(terminal),
            new ResultsCommand(terminal),
            new CancelCommand(terminal),
            new RetryCommand(terminal),
            PauseCommand.Pause(terminal),
            PauseCommand.Resume(terminal),
            new PriorityCommand(terminal),
            new EditCommand(terminal),
        };
        foreach (var command in ServerCommands.All())
            root.Add(command);
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        using var output = new StreamWriter(terminal.Output, leaveOpen: true) { AutoFlush = true };
        try
        {
            if (parsed.Action is not HelpWithExamples && Misuse(parsed) is { } misuse)
            {
                string command = parsed.CommandResult.Command == root ? "" : $"{parsed.CommandResult.Command.Name} ";
                throw new InputException($"{misuse} See 'coppice {command}--help'.");
            }
            // Each command decides what Ctrl-C means for it.
            return await parsed.InvokeAsync(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null, Output = output });
        }
        catch (Exception error)
        {
            bool expected = error is InputException or FailureException or IOException or UnauthorizedAccessException;
            terminal.Tell($"coppice: {(expected ? "" : $"{error.GetType().Name}: ")}{error.Message}");
            if (Environment.GetEnvironmentVariable("COPPICE_DEBUG") is { Length: > 0 })
                Array.ForEach(error.ToString().Split('\n'), terminal.Tell);
            return error is InputException ? ExitCode.BadInput : ExitCode.Failure;
        }
    }

    private static string? Misuse(ParseResult parsed)
    {
        var result = parsed.CommandResult;
        // The parser takes an option that it does not know for a file's name.
        var arguments = result.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens).Select(token => token.Value)
            .Concat(parsed.Errors.Count > 0 ? parsed.UnmatchedTokens : []);
        if (result.Command.TreatUnmatchedTokensAsErrors && parsed.Tokens.All(token => token.Type != TokenType.DoubleDash)
            && arguments.FirstOrDefault(text => text is ['-', _, ..]) is { } unknown)
            return $"There is no option {unknown}.{Suggest(unknown, result.Command.Options.Select(option => option.Name))}";
        if (parsed.Errors.Count == 0)
            return null;
        if (result.Command is RootCommand && parsed.UnmatchedTokens is [string name, ..])
            return $"There is no command '{name}'.{Suggest(name, result.Command.Subcommands.Select(command => command.Name))}";
        return result.Command.Arguments.FirstOrDefault(argument => parsed.GetResult(argument) is not { Tokens.Count: > 0 }
            && argument.Arity.MinimumNumberOfValues > 0) is { } missing
            ? $"{result.Command.Name} needs {missing.Name}."
            : parsed.Errors[0].Message;
    }

    /// <summary>The name that shares the longest beginning and end with the mistake, if that is most of it.</summary>
    private static string Suggest(string mistake, IEnumerable<string> names)
    {
        string wrong = mistake.Split('=')[0].TrimStart('-');
        string? best = names.MaxBy(Shared);
        return best is not null && Shared(best) >= Math.Max(3, wrong.Length - 2) ? $" Did you mean {best}?" : "";

        int Shared(string name) => name.AsSpan().TrimStart('-').CommonPrefixLength(wrong)
            + name.Reverse().Zip(wrong.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
    }
}
