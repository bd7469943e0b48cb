using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Coppice.Cli.Startup;

/// <summary>The usual help, then the command's examples; for the root, the first example of each command.</summary>
internal sealed class HelpWithExamples(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        usual.Invoke(parseResult);
        var (command, output) = (parseResult.CommandResult.Command, parseResult.InvocationConfiguration.Output);
        var examples = (command as CoppiceCommand)?.Examples
            ?? [.. command.Subcommands.OfType<CoppiceCommand>().Select(child => child.Examples[0])];
        if (examples.Count == 0)
            return ExitCode.Done;
        output.WriteLine("Examples:");
        foreach (string example in examples)
            output.WriteLine($"  {example}");
        output.WriteLine();
        output.WriteLine("Exit codes: 0 done; 1 a failure or a violation; 2 bad input or usage; 3 no cover.");
        return ExitCode.Done;
    }
}
